package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.MappedWords;
import dev.conclave.benchmarks.peers.Venue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;

/** One of two processes that take the lock in turn, each while the other is blocked on it. */
final class Alternator {
    static final String READY = "ready";
    static final String TIMES = "times";

    // The words that the two share. A time is the host's monotonic clock, or 0 for "not yet".
    private static final int HOLDS_BEGUN = 0;
    private static final int ASKED_AT = 1;
    private static final int RELEASED_AT = 2;

    /** Each side sleeps while it waits for the other, so that it takes no core from the hand-over. */
    private static final long POLL_NANOS = 100_000;

    private final Client client;
    private final MappedWords words;
    private final int side;

    /** The holds of all earlier rounds. */
    private long played;

    private Alternator(Client client, MappedWords words, int side) {
        this.client = client;
        this.words = words;
        this.side = side;
    }

    /** The command for one round. Both sides must get it. */
    static String round(long holdNanos, int handOvers) {
        return holdNanos + " " + handOvers;
    }

    /** Takes its side, 0 or 1. */
    public static void main(String[] arguments) throws Exception {
        BlockingQueue<String> rounds = new LinkedBlockingQueue<>();
        Harness.obey(rounds::add);
        Venue venue = Venue.ofThisJvm();
        Alternator alternator = new Alternator(
                venue.connect(), new MappedWords(venue.directory().resolve("turns")), Integer.parseInt(arguments[0]));
        Harness.tell(READY, "");
        while (true) {
            long[] round = Harness.numbers(rounds.take());
            Harness.tell(TIMES, Harness.text(alternator.play(round[0], round[1])));
        }
    }

    /** Returns the nanoseconds of each hand-over to this side. The round's first hold follows none. */
    private LongStream play(long holdNanos, long handOvers) throws Exception {
        LongStream.Builder times = LongStream.builder();
        long last = played + handOvers;
        for (long hold = played + side; hold <= last; hold += 2) {
            long nanos = acquire(hold);
            if (hold > played) {
                times.add(nanos);
            }
            if (hold < last) {
                keepWaiting(holdNanos);
            }
            words.setRelease(RELEASED_AT, System.nanoTime());
            client.unlock();
        }
        played = last + 1;
        awaitHolds(played); // Reporting any sooner would compete with the last hand-over.
        return times.build();
    }

    /** Asks only once the other side has the lock, and returns the time since that side began to unlock. */
    private long acquire(long hold) throws Exception {
        awaitHolds(hold);
        words.setRelease(ASKED_AT, System.nanoTime());
        client.lock();
        long acquired = System.nanoTime();
        long released = words.getVolatile(RELEASED_AT);
        if (hold > 0 && (released == 0 || released > acquired)) {
            throw new IllegalStateException("The lock had two holders: lock() returned before the other's unlock()");
        }
        words.setRelease(RELEASED_AT, 0);
        words.setRelease(ASKED_AT, 0);
        words.setRelease(HOLDS_BEGUN, hold + 1);
        return acquired - released;
    }

    /** Returns when the other side has been in {@code lock()} for this long. */
    private void keepWaiting(long nanos) {
        while (words.getVolatile(ASKED_AT) == 0) {
            Sleep.forNanos(POLL_NANOS);
        }
        // The time varies, so that unlocks do not fall in step with a waiter's polling.
        Sleep.until(words.getVolatile(ASKED_AT)
                + nanos
                + ThreadLocalRandom.current().nextLong(nanos / 10));
    }

    private void awaitHolds(long count) {
        while (words.getVolatile(HOLDS_BEGUN) < count) {
            Sleep.forNanos(POLL_NANOS);
        }
    }
}
