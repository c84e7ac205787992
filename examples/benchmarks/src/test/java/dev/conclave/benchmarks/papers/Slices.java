package dev.conclave.benchmarks.papers;

import dev.conclave.core.explorer.Run;
import dev.conclave.core.explorer.Scheduler;
import java.util.random.RandomGenerator;

/**
 * The schedule of one run, which sees nothing of a process but its number of steps.
 *
 * <p>Every process first takes one step, so that all of them find a door open and contend. Then they switch at every
 * step, until a process has taken {@value #FINE_STEPS}. From there its turns last an eighth of the steps that it has
 * taken, because the explorer resumes a process by replay and a switch at every step would cost quadratic time.
 */
final class Slices implements Scheduler {
    private static final int FINE_STEPS = 64;

    private final Scheduler order;
    private int started;
    private int turnEndsAt;

    Slices(Scheduler order) {
        this.order = order;
    }

    static Scheduler random() {
        return new Slices(Scheduler.uniform());
    }

    /** The adversary that keeps as many as possible in contention. */
    static Scheduler lockstep() {
        return new Slices(Scheduler.roundRobin());
    }

    @Override
    public int next(Run run, RandomGenerator random) {
        if (started < run.processes()) {
            return started++;
        }
        int last = run.lastMoved();
        if (run.canMove(last) && run.steps(last) < turnEndsAt) {
            return last;
        }
        int process = order.next(run, random);
        int steps = run.steps(process);
        turnEndsAt = steps < FINE_STEPS ? 0 : steps + steps / 8;
        return process;
    }
}
