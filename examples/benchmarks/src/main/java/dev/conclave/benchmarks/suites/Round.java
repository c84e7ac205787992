package dev.conclave.benchmarks.suites;

import dev.conclave.WinPath;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.HdrHistogram.Histogram;

/**
 * What all contenders did together.
 *
 * @param throughput acquisitions per second
 * @param leastShare what the unluckiest got, as a fraction of an equal share
 */
record Round(double throughput, double leastShare, Histogram waits, Map<WinPath, Long> wins) {
    /** Sums the tallies of a counting phase of this length, and throws unless the guarded counter agrees with them. */
    static Round of(List<Tally> tallies, Duration counting, long counter) {
        requireNoneLost(tallies.stream().mapToLong(Tally::updates).sum(), counter);
        LongSummaryStatistics counted =
                tallies.stream().mapToLong(Tally::counted).summaryStatistics();
        Histogram waits = Tally.newHistogram();
        tallies.forEach(tally -> waits.add(tally.waits()));
        Map<WinPath, Long> wins = new EnumMap<>(WinPath.class);
        tallies.forEach(tally -> tally.wins().forEach((path, count) -> wins.merge(path, count, Long::sum)));
        return new Round(counted.getSum() * 1e9 / counting.toNanos(), leastShare(counted), waits, wins);
    }

    static void requireNoneLost(long updates, long counter) {
        if (counter != updates) {
            throw new IllegalStateException(
                    "The lock had two holders: " + updates + " updates left the counter at " + counter);
        }
    }

    static double leastShare(LongSummaryStatistics acquisitions) {
        return acquisitions.getMin() / acquisitions.getAverage();
    }

    /** Returns a percentile of the waits in nanoseconds, or NaN if none was timed. */
    double waitAt(double percentile) {
        return waits.getTotalCount() == 0 ? Double.NaN : (double) waits.getValueAtPercentile(percentile);
    }
}
