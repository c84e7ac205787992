package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.suites.Arena.Phase;
import java.io.IOException;
import java.util.List;
import java.util.LongSummaryStatistics;

/** One peer's {@link Sharer} processes. Those that sit a round out stay connected. */
final class Sharers {
    /** What those who played did together: acquisitions per second, and the least one's part of an equal share. */
    record Result(double throughput, double leastShare) {}

    private final Stage stage;
    private final Effort effort;
    private final Arena arena;
    private final List<Fork> forks;

    Sharers(Stage stage, Effort effort, int processes, String... arguments) throws IOException, InterruptedException {
        this.stage = stage;
        this.effort = effort;
        this.arena = new Arena(stage.venue());
        this.forks = stage.fork(processes, Sharer.class, arguments);
        stage.expect(Sharer.READY, processes);
    }

    Result play(int processes, int warmMillis, int countingMillis) throws InterruptedException {
        arena.enter(Phase.WARM_COUNTING);
        forks.subList(0, processes).forEach(fork -> fork.send("play"));
        Thread.sleep(effort.millis(warmMillis).toMillis());
        long start = System.nanoTime();
        arena.enter(Phase.COUNTING);
        Thread.sleep(effort.millis(countingMillis).toMillis());
        arena.enter(Phase.OVER);
        long nanos = System.nanoTime() - start;
        LongSummaryStatistics counts = stage.expect(Sharer.COUNT, processes).stream()
                .mapToLong(message -> Long.parseLong(message.body()))
                .summaryStatistics();
        return new Result(counts.getSum() * 1e9 / nanos, Round.leastShare(counts));
    }
}
