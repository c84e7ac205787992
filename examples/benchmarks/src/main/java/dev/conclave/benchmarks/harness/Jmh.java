package dev.conclave.benchmarks.harness;

import dev.conclave.benchmarks.peers.Peer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark in a JVM of its own. */
public final class Jmh {
    private static final int ITERATIONS = 5;

    /**
     * The cost of one call.
     *
     * @param nanos the mean of the iterations
     * @param deviation their standard deviation
     * @param bytes what all of the JVM's threads allocated
     */
    public record Score(double nanos, double deviation, double bytes) {}

    private final Class<?> benchmarks;
    private final int iterationMillis;
    private final Effort effort;

    /** Prepares to run the methods of a class, each with five iterations to warm up and five to measure. */
    public Jmh(Class<?> benchmarks, int iterationMillis, Effort effort) {
        this.benchmarks = benchmarks;
        this.iterationMillis = iterationMillis;
        this.effort = effort;
    }

    public Score run(Stage stage, String method, Map<String, Integer> parameters) throws RunnerException {
        Peer peer = stage.venue().peer();
        TimeValue iteration =
                TimeValue.milliseconds(effort.millis(iterationMillis).toMillis());
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmarks.getName() + "." + method) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(1)
                // A client and its server have far more code to compile.
                .warmupIterations(peer.hasServer() ? 6 * ITERATIONS : ITERATIONS)
                .warmupTime(iteration)
                .measurementIterations(ITERATIONS)
                .measurementTime(iteration)
                .addProfiler(GCProfiler.class)
                .jvmArgs(stage.jvmFlags().toArray(String[]::new))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        RunResult result = new Runner(options.build()).runSingle();
        return new Score(
                result.getPrimaryResult().getScore(),
                result.getPrimaryResult().getStatistics().getStandardDeviation(),
                Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                        .getScore());
    }
}
