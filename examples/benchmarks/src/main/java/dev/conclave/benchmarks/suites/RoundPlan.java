package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.suites.Arena.Phase;
import java.time.Duration;
import java.util.List;

/** The size and the phases of one round of {@link Contender}s. */
record RoundPlan(int processes, int warmMillis, int countingMillis, int timingMillis) {
    Round play(Effort effort, Stage stage, Arena arena, List<Fork> contenders) throws InterruptedException {
        long warmUp = effort.millis(warmMillis).toMillis();
        long warmTiming = warmUp * timingMillis / (timingMillis + countingMillis);
        arena.enter(Phase.WARM_TIMING);
        contenders.forEach(contender -> contender.send("play"));
        Thread.sleep(warmTiming);
        arena.enter(Phase.WARM_COUNTING);
        Thread.sleep(warmUp - warmTiming);

        long start = System.nanoTime();
        arena.enter(Phase.COUNTING);
        Thread.sleep(effort.millis(countingMillis).toMillis());
        arena.enter(Phase.TIMING);
        Duration counting = Duration.ofNanos(System.nanoTime() - start);
        Thread.sleep(effort.millis(timingMillis).toMillis());
        arena.enter(Phase.OVER);

        List<Tally> tallies = stage.expect(Contender.TALLY, contenders.size()).stream()
                .map(message -> Tally.decode(message.body()))
                .toList();
        return Round.of(tallies, counting, arena.takeUpdates());
    }
}
