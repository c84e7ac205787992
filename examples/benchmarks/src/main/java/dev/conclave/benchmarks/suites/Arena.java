package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.peers.MappedWords;
import dev.conclave.benchmarks.peers.Venue;
import java.io.IOException;

/** What contenders share apart from the lock: the counter that it guards, and the phase that the harness is in. */
final class Arena {
    /** The parts of a round, in order. Contenders run through all of them without a pause. */
    enum Phase {
        WARM_TIMING,
        WARM_COUNTING,
        /** Gives throughput and shares. No contender reads a clock, which costs as much as the fastest locks do. */
        COUNTING,
        /** Gives the waits. Every acquisition is timed. */
        TIMING,
        OVER
    }

    private static final Phase[] PHASES = Phase.values();
    private static final int PHASE = 0;
    private static final int COUNTER = 1;

    private final MappedWords words;

    Arena(Venue venue) throws IOException {
        words = new MappedWords(venue.directory().resolve("arena"));
    }

    Phase phase() {
        return PHASES[(int) words.getVolatile(PHASE)];
    }

    @SuppressWarnings("EnumOrdinal") // Every process runs the same class.
    void enter(Phase phase) {
        words.setRelease(PHASE, phase.ordinal());
    }

    void update() {
        words.incrementPlainly(COUNTER);
    }

    /** Sleeps between the read and the write, so that any overlap of two holds loses an update. */
    void updateSlowly(long nanos) {
        long before = words.getVolatile(COUNTER);
        Sleep.forNanos(nanos);
        words.setRelease(COUNTER, before + 1);
    }

    /** Returns the counter and starts it again. No contender may be running. */
    long takeUpdates() {
        long updates = words.getVolatile(COUNTER);
        words.setRelease(COUNTER, 0);
        return updates;
    }
}
