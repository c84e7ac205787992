package dev.conclave.core.explorer;

import java.util.BitSet;
import java.util.random.RandomGenerator;

/** Chooses which process moves next in one run. */
@FunctionalInterface
public interface Scheduler {
    /** Returns one of the processes that {@linkplain Run#canMove can move}. */
    int next(Run run, RandomGenerator random);

    /** Chooses uniformly at every step. */
    static Scheduler uniform() {
        return (run, random) -> {
            int process;
            do {
                process = random.nextInt(run.processes());
            } while (!run.canMove(process));
            return process;
        };
    }

    /** Gives each process one step in turn, which keeps as many as possible in contention. */
    static Scheduler roundRobin() {
        return (run, random) -> {
            int process = run.lastMoved();
            do {
                process = (process + 1) % run.processes();
            } while (!run.canMove(process));
            return process;
        };
    }

    /**
     * An adversary that keeps processes in lockstep, but one time in {@code oneIn} stalls one until the others are done
     * or stalled too. Those who are about to win stall as well, which pushes the rest deep into an algorithm.
     */
    static Scheduler stalling(int oneIn) {
        Scheduler roundRobin = roundRobin();
        BitSet stalled = new BitSet();
        return (run, random) -> {
            if (run.length() == 0) {
                stalled.clear();
            }
            if (random.nextInt(oneIn) == 0) {
                stalled.set(run.lastMoved());
            }
            for (int i = 1; i <= run.processes(); i++) {
                int process = (run.lastMoved() + i) % run.processes();
                if (run.canMove(process) && !stalled.get(process)) {
                    return process;
                }
            }
            stalled.clear();
            return roundRobin.next(run, random);
        };
    }

    /** Lets a process run for {@code meanLength} steps on average, as a time-sharing system does. */
    static Scheduler bursts(int meanLength) {
        Scheduler uniform = uniform();
        return (run, random) -> run.canMove(run.lastMoved()) && random.nextInt(meanLength) != 0
                ? run.lastMoved()
                : uniform.next(run, random);
    }

    /**
     * An adversary that stops a process just before a write, one time in {@code oneIn}, and lets others run. Writes
     * then land long after the reads that justified them, which is what breaks algorithms over registers.
     */
    static Scheduler delayingWrites(int oneIn) {
        Scheduler uniform = uniform();
        return (run, random) -> {
            int last = run.lastMoved();
            boolean goesOn =
                    run.canMove(last) && (run.poised(last).kind() == Step.Kind.READ || random.nextInt(oneIn) != 0);
            return goesOn ? last : uniform.next(run, random);
        };
    }
}
