package dev.conclave.benchmarks.harness;

import java.time.Duration;

/**
 * Scales the durations and sample counts that the suites name.
 *
 * @param smoke whether to do only enough to prove that a suite runs
 * @param times the factor otherwise
 */
public record Effort(boolean smoke, int times) {
    public Duration millis(int usual) {
        return Duration.ofMillis(smoke ? usual / 10 : (long) usual * times);
    }

    public int samples(int usual) {
        return smoke ? 1 + usual / 20 : usual * times;
    }

    public int mebibytes(int usual) {
        return smoke ? Math.min(usual, 64) : usual;
    }

    /** Limits a number of processes, since starting JVMs is most of a smoke run. */
    public int processes(int usual) {
        return smoke ? Math.min(usual, 2) : usual;
    }
}
