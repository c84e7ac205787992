package dev.conclave.chaos;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/**
 * Aims a fault at a window that is too short for a signal to hit. The conductor names a phase and a number of steps,
 * and workers in that phase count them down. The one that takes the last stands still, all its threads, until it is
 * struck.
 */
@SuppressWarnings("EnumOrdinal") // Every process runs the same build.
final class Tripwire {
    private static final Phase[] PHASES = Phase.values();

    /** Otherwise the state is a phase above a countdown, or minus the number of the worker that tripped. */
    private static final long SLACK = 0;

    private final Cell state;

    Tripwire(Path directory) throws IOException {
        state = Cell.map(directory.resolve("tripwire"), 1);
    }

    void arm(Phase phase, int steps) {
        state.set((long) phase.ordinal() << Integer.SIZE | steps);
    }

    void slacken() {
        state.set(SLACK);
    }

    boolean isTrippedBy(int worker) {
        return state.get() == -worker;
    }

    /** A worker calls this before each step on shared memory. */
    void step(Logbook me, PhaseReader phases) {
        long seen = state.get();
        if (seen > SLACK && phases.isIn(PHASES[(int) (seen >> Integer.SIZE)], me)) {
            state.compareAndSet(seen, (int) seen == 1 ? -me.worker() : seen - 1);
        }
        while (isTrippedBy(me.worker())) {
            LockSupport.parkNanos(1_000_000);
        }
    }
}
