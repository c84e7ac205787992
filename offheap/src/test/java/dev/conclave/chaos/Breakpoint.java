package dev.conclave.chaos;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/**
 * Aims a fault at a window that is too short for a signal to hit. The injector names a phase and a number of steps,
 * and workers in that phase count them down. The one that takes the last stands still, all its threads, until it is
 * stopped.
 */
@SuppressWarnings("EnumOrdinal") // Every process runs the same build.
final class Breakpoint {
    private static final Phase[] PHASES = Phase.values();

    /** Otherwise the state is a phase above a countdown, or minus the number of the worker that hit it. */
    private static final long CLEAR = 0;

    static final int ANY_WORKER = 0;

    private final Cell state;
    private final Cell target;

    Breakpoint(Path directory) throws IOException {
        state = Cell.map(directory.resolve("breakpoint"), 2);
        target = state.plus(1);
    }

    void arm(Phase phase, int steps, int worker) {
        target.set(worker);
        state.set((long) phase.ordinal() << Integer.SIZE | steps);
    }

    void clear() {
        state.set(CLEAR);
    }

    boolean isHitBy(int worker) {
        return state.get() == -worker;
    }

    /** A worker calls this before each step on shared memory. */
    void step(WorkerState me, PhaseReader phases) {
        long seen = state.get();
        if (seen > CLEAR
                && (target.get() == ANY_WORKER || target.get() == me.worker())
                && phases.isIn(PHASES[(int) (seen >> Integer.SIZE)], me)) {
            state.compareAndSet(seen, (int) seen == 1 ? -me.worker() : seen - 1);
        }
        while (isHitBy(me.worker())) {
            LockSupport.parkNanos(1_000_000);
        }
    }
}
