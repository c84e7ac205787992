package dev.conclave.benchmarks.suites;

import java.util.Arrays;

/** What one peer's processes have done under one load, over all rounds. */
final class Work {
    private final long[] byProcess;
    private long nanos;

    Work(int processes) {
        byProcess = new long[processes];
    }

    void addAcquisitions(int process, long count) {
        byProcess[process] += count;
    }

    void addTime(long counting) {
        nanos += counting;
    }

    /** Acquisitions per second. */
    double throughput() {
        return (double) Arrays.stream(byProcess).sum() * 1e9 / (double) nanos;
    }

    double leastShare() {
        return Round.leastShare(Arrays.stream(byProcess).summaryStatistics());
    }
}
