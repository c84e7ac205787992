package dev.conclave.core.election;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.core.election.Splitter.Direction;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainPartsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aSplitterHasAtMostOneWinnerAndNeverTreatsAllAlike(int n) {
        List<Direction> directions = List.of(Direction.values());
        Explorer.exhaust(Scenario.of(
                        Splitter.SIZE, n, self -> directions.indexOf(Splitter.split(self, 0, self.index() + 1)))
                .checking(end -> {
                    List<Direction> taken = end.results().stream()
                            .map(result -> directions.get(result.intValue()))
                            .toList();
                    assertThat(taken).filteredOn(Direction.WIN::equals).hasSizeLessThan(2);
                    assertThat(taken).anyMatch(direction -> direction != Direction.LOSE);
                    assertThat(taken).anyMatch(direction -> direction != Direction.CONTINUE);
                }));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aGroupElectionElectsSomebody(int n) {
        GroupElection group = new GroupElection(n);
        Explorer.exhaust(Scenario.of(group.size(), n, self -> group.elect(self, 0, self) ? 1 : 0)
                .checking(end -> assertThat(end.results()).contains(1L)));
    }

    @Test
    void aDuelHasOneWinner() {
        Explorer.exhaust(
                Contest.amongst(2, Duel.SIZE, self -> Duel.fight(self, 0, self.index(), self))
                        .withCrashes(1),
                24);
    }
}
