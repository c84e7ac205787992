package dev.conclave.benchmarks.papers;

import dev.conclave.benchmarks.harness.Samples;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Run;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Plays seeded runs under the schedule explorer, and keeps what each process did. */
record Simulator(boolean smoke) {
    /** One run: the steps and the result of each process, and the last register that is not zero. */
    record Result(List<Integer> steps, List<Long> returned, int lastWritten) {}

    /** The runs of one scenario. */
    record Results(List<Result> runs) {
        Samples stepsOfBusiest() {
            Samples samples = new Samples();
            runs.forEach(run -> samples.add(
                    run.steps().stream().mapToInt(Integer::intValue).max().orElseThrow()));
            return samples;
        }

        double meanStepsPerProcess() {
            Samples samples = new Samples();
            runs.forEach(run -> run.steps().forEach(samples::add));
            return samples.mean();
        }

        double shareWhereAnyReturned(long value) {
            return share(
                    runs.stream().filter(run -> run.returned().contains(value)).count());
        }

        double shareWhereAllReturned(long value) {
            return share(runs.stream()
                    .filter(run -> run.returned().stream().allMatch(result -> result == value))
                    .count());
        }

        double shareWhereWritesReached(int register) {
            return share(
                    runs.stream().filter(run -> run.lastWritten() >= register).count());
        }

        private double share(long count) {
            return (double) count / runs.size();
        }
    }

    /** The powers of two from 2 to {@code largest}. */
    List<Integer> sizesUpTo(int largest) {
        return IntStream.iterate(2, n -> n <= (smoke ? 4 : largest), n -> 2 * n)
                .boxed()
                .toList();
    }

    /** Plays runs, each under a scheduler of its own. */
    Results play(Scenario scenario, Supplier<Scheduler> schedulers, int runs) {
        List<Result> results = new ArrayList<>();
        Scheduler[] current = {schedulers.get()};
        Explorer.sample(scenario, (run, random) -> current[0].next(run, random), smoke ? 5 : runs, run -> {
            results.add(summarize(run, scenario.registers()));
            current[0] = schedulers.get();
        });
        return new Results(results);
    }

    private static Result summarize(Run run, int registers) {
        List<Integer> steps =
                IntStream.range(0, run.processes()).mapToObj(run::steps).toList();
        int lastWritten = IntStream.range(0, registers)
                .filter(i -> run.peek(i) != 0)
                .max()
                .orElse(-1);
        return new Result(steps, run.results(), lastWritten);
    }
}
