package dev.conclave.core.election;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scenario.Program;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SnapshotTest {
    /**
     * The writer brings old values back, so a plain double collect could see both components set, which they never are.
     */
    @Test
    void aScanOnlyReturnsAStateThatTheArrayWasIn() {
        Program writer = self -> {
            Snapshot snapshot = new DoubleCollectSnapshot(self, 0, 2, 1);
            for (int round = 0; round < 2; round++) {
                for (int component = 0; component < 2; component++) {
                    snapshot.update(component, 1);
                    snapshot.update(component, 0);
                }
            }
            return -1;
        };
        Program scanner = self -> {
            int[] view = new DoubleCollectSnapshot(self, 0, 2, 2).tryScan();
            return view == null ? -1 : view[0] * 10L + view[1];
        };
        Set<Long> views = new HashSet<>();
        Explorer.exhaust(Scenario.of(DoubleCollectSnapshot.size(2), List.of(writer, scanner))
                .checking(end -> views.addAll(end.results())));
        assertThat(views).containsExactlyInAnyOrder(-1L, 0L, 10L, 1L);
    }
}
