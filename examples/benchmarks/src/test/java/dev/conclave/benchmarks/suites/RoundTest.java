package dev.conclave.benchmarks.suites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.conclave.WinPath;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class RoundTest {
    private final List<Tally> tallies = List.of(sent(2000, 900, 995, 40), sent(500, 100, 5, 3_000_000));

    @Test
    void throughputAndSharesComeFromTheCountingPhaseAndWaitsFromAllContenders() {
        Round round = Round.of(tallies, Duration.ofMillis(500), 2500);

        assertThat(round.throughput()).isEqualTo(2000);
        assertThat(round.leastShare()).isEqualTo(0.2);
        assertThat(round.waitAt(99)).isEqualTo(40);
        assertThat(round.waitAt(99.9)).isCloseTo(3_000_000, withinPercentage(1));
    }

    @Test
    void winsAreSummedByPath() {
        assertThat(Round.of(tallies, Duration.ofMillis(500), 2500).wins())
                .containsEntry(WinPath.FAST, 2486L)
                .containsEntry(WinPath.CHAIN, 14L)
                .containsEntry(WinPath.FALLBACK, 0L);
    }

    @Test
    void workIsSummedOverRoundsAndSharedByProcess() {
        Work work = new Work(2);
        work.addAcquisitions(0, 100);
        work.addTime(250_000_000);
        work.addAcquisitions(0, 200);
        work.addAcquisitions(1, 100);
        work.addTime(250_000_000);

        assertThat(work.throughput()).isEqualTo(800);
        assertThat(work.leastShare()).isEqualTo(0.5);
    }

    @Test
    void oneLostUpdateFailsTheRound() {
        assertThatIllegalStateException()
                .isThrownBy(() -> Round.of(tallies, Duration.ofMillis(500), 2499))
                .withMessageContaining("two holders");
    }

    /** A tally as the harness receives it from a contender. */
    private static Tally sent(long updates, long counted, long timed, long waitNanos) {
        Histogram waits = Tally.newHistogram();
        waits.recordValueWithCount(waitNanos, timed);
        return Tally.decode(
                new Tally(updates, counted, waits, Map.of(WinPath.FAST, updates - 7, WinPath.CHAIN, 7L)).encode());
    }
}
