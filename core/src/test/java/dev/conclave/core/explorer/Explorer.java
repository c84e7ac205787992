package dev.conclave.core.explorer;

import java.util.Iterator;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** The ways to run a {@link Scenario}. Each throws a {@link Violation} with a schedule that replays. */
public final class Explorer {
    /** Whether the build runs with {@code -Plong}. */
    public static final boolean LONG = Boolean.getBoolean("conclave.long");

    /** The seed of random searches. Set {@code -Dconclave.seed} to look elsewhere. */
    public static final long SEED = Long.getLong("conclave.seed", 2013);

    private static final int MAX_MOVES = 5_000_000;

    /**
     * How much an exhaustive search saw.
     *
     * @param cutOff how often a process was stopped by the bound on its steps, or by {@link Actor#cutOff}
     */
    public record Coverage(int states, int endings, int cutOff) {}

    private Explorer() {}

    /** Tries every interleaving, coin flip and crash. The processes must have finitely many states. */
    public static Coverage exhaust(Scenario scenario) {
        return exhaust(scenario, Integer.MAX_VALUE);
    }

    /** Tries everything in which no process takes more than {@code stepBound} steps, coin flips included. */
    public static Coverage exhaust(Scenario scenario, int stepBound) {
        Coverage coverage = new ExhaustiveSearch(scenario, stepBound).run();
        if (coverage.endings() == 0) {
            throw new IllegalStateException("No run ended within the bound, so the final check never ran");
        }
        return coverage;
    }

    /** Plays seeded random runs to their end, and shows each to {@code observer}. */
    public static void sample(Scenario scenario, Scheduler scheduler, int runs, Consumer<Run> observer) {
        SplittableRandom seeds = new SplittableRandom(SEED);
        int previousLength = 100;
        for (int i = 0; i < runs; i++) {
            RandomGenerator random = seeds.split();
            // Spreads crashes over the whole of a typical run, however long that is.
            int crashOneIn = previousLength / Math.max(1, scenario.crashes()) + 1;
            Run run = new Run(scenario).play(now -> {
                if (now.length() == MAX_MOVES) {
                    throw new AssertionError("The run does not end, with seed " + SEED);
                }
                int process = scheduler.next(now, random);
                if (now.crashed() < scenario.crashes() && random.nextInt(crashOneIn) == 0) {
                    return Move.crash(process);
                }
                Step step = now.poised(process);
                return step.kind() == Step.Kind.ROLL
                        ? Move.roll(process, random.nextInt(step.index()))
                        : Move.step(process);
            });
            previousLength = Math.max(run.length(), previousLength * 9 / 10);
            observer.accept(run);
        }
    }

    /** Plays seeded random runs to their end. */
    public static void sample(Scenario scenario, Scheduler scheduler, int runs) {
        sample(scenario, scheduler, runs, run -> {});
    }

    /** Plays a schedule as a {@link Violation} prints it. */
    public static Run replay(Scenario scenario, String schedule) {
        Iterator<Move> moves = Move.parse(schedule).iterator();
        return new Run(scenario).play(run -> {
            Move move = moves.hasNext() ? moves.next() : null;
            if (move != null && !run.canMove(move.process())) {
                throw new IllegalArgumentException("The schedule does not fit the scenario at move " + run.length());
            }
            return move;
        });
    }
}
