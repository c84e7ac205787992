package dev.conclave.core.consensus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Violation;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SoloFastConsensusTest {
    static Stream<Named<ValueSplitter>> splittersForThree() {
        return splitters(3, 3);
    }

    static Stream<Named<ValueSplitter>> splittersForTwoAtATime() {
        return splitters(2, 3);
    }

    static Stream<Named<ValueSplitter>> splittersForMany() {
        return splitters(4096, 4096);
    }

    private static Stream<Named<ValueSplitter>> splitters(int callers, int values) {
        return Stream.of(
                Named.of("input-oblivious", ValueSplitter.inputOblivious(callers)),
                Named.of("permuting", ValueSplitter.permuting(values)));
    }

    @ParameterizedTest
    @MethodSource("splittersForMany")
    void aLoneCallerAddsTwoWritesToTheSplittersAndNoCompareAndSwap(ValueSplitter splitter) {
        Agreement agreement = new SoloFastConsensus(4096, splitter);
        CountingRegisters registers = new CountingRegisters(agreement.size());

        assertThat(agreement.propose(registers, 0, 1, 4000, bound -> 0)).isEqualTo(4000);

        assertThat(agreement.size()).isEqualTo(splitter.size() + 3);
        assertThat(registers.writes).isEqualTo(splitter.size() + 2);
        assertThat(registers.swaps).isZero();
    }

    @ParameterizedTest
    @MethodSource("splittersForThree")
    void threeCallersAgreeInEveryScheduleWithCrashes(ValueSplitter splitter) {
        Agreement agreement = new SoloFastConsensus(3, splitter);
        Explorer.exhaust(Proposers.on(agreement, Proposers.of(1, 2, 3), Explorer.LONG ? 2 : 1));
        Explorer.exhaust(Proposers.on(agreement, Proposers.of(1, 1, 2), Explorer.LONG ? 2 : 1));
    }

    @ParameterizedTest
    @MethodSource("splittersForTwoAtATime")
    void fourCallersOnTwoIdsAgreeInEveryScheduleWithCrashes(ValueSplitter splitter) {
        Agreement agreement = new SoloFastConsensus(3, splitter);
        Explorer.exhaust(Proposers.on(agreement, Proposers.sharing(2, 1, 2, 1, 2), 3));
        Explorer.exhaust(Proposers.on(agreement, Proposers.sharing(2, 1, 2, 3, 1), 3));
    }

    @Test
    void theExplorerCatchesASplitterThatIsTooSmall() {
        Agreement broken = new SoloFastConsensus(2, new InputObliviousSplitter(2));
        assertThatThrownBy(() -> Explorer.exhaust(Proposers.on(broken.size(), broken::propose, Proposers.of(1, 2), 0)))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("Agreement is broken");
    }
}
