package dev.conclave.offheap.primitives.lock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import java.util.concurrent.locks.LockSupport;

/**
 * One wait for a lock that another member has. It polls with reads, sleeps in between as {@link Naps} says,
 * and leaves a free lock to a waiter whose {@link Turn} it is.
 */
public final class Waiter {
    /** What {@link #poll} returns once the lock is won. */
    public static final long WON = -1;

    /** What {@link #poll} returns if the entry has lost its name. */
    public static final long STALE = -2;
    /** From here on a waiter asks to go first, and has those in its way watched. */
    private static final long LONG_WAIT = MILLISECONDS.toNanos(1);

    private final Lifecycle lifecycle;
    private final LockProtocol protocol;
    private final PeerWatch peers;
    private final Gate<LockState> gate;
    private final Entry entry;
    private final Turn turn;

    // The latest hold that a poll saw, and since when.
    private long token;
    private long heldSince = System.nanoTime();

    Waiter(Lifecycle lifecycle, LockProtocol protocol, PeerWatch peers, Gate<LockState> gate) {
        this.lifecycle = lifecycle;
        this.protocol = protocol;
        this.peers = peers;
        this.gate = gate;
        this.entry = gate.entry();
        this.token = protocol.token(entry);
        this.turn = protocol.turnOf(gate, token, heldSince);
    }

    /** Takes one look for a wait that began at {@code start}. Returns {@link #WON}, {@link #STALE} or how long to sleep. */
    public long poll(long start) {
        lifecycle.check();
        if (!protocol.isCurrent(gate)) {
            return STALE;
        }
        long now = System.nanoTime();
        boolean available = protocol.looksAvailable(entry);
        if (available && !turn.mustDefer(now) && protocol.attempt(gate)) {
            turn.noteServed(now);
            return WON;
        }
        return prepareToSleep(now, now - start, ageOfHold(available, now));
    }

    /** Gives up this waiter's place in the line. Call it however the wait has ended. */
    public void end() {
        if (!lifecycle.areRegistersLost()) {
            turn.withdraw();
        }
    }

    /** Waits on the calling thread. Returns false if the time is up, or the entry has lost its name. */
    boolean await(long start, long timeoutNanos) throws InterruptedException {
        boolean subscribed = false;
        try {
            while (true) {
                long nap = poll(start);
                if (nap < 0) {
                    return nap == WON;
                }
                long waited = System.nanoTime() - start;
                if (waited >= timeoutNanos) {
                    return protocol.tryNow(gate);
                }
                if (waited >= LONG_WAIT && !subscribed) {
                    peers.subscribe();
                    subscribed = true;
                    continue;
                }
                LockSupport.parkNanos(gate, Math.min(nap, timeoutNanos - waited));
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
        } finally {
            if (subscribed) {
                peers.unsubscribe();
            }
            end();
        }
    }

    private long ageOfHold(boolean available, long now) {
        long latest = protocol.token(entry);
        if (available || latest != token) {
            token = latest;
            heldSince = now;
        }
        return now - heldSince;
    }

    /** Returns how long to sleep. */
    private long prepareToSleep(long now, long waited, long held) {
        if (waited >= LONG_WAIT) {
            protocol.watchContenders(entry);
            if (peers.isOverdue()) {
                protocol.evictDeadContenders(entry);
            }
            if (turn.isFirstInLine(now)) {
                long nap = Naps.firstInLine(now - turn.firstSince(), held);
                turn.ask(Naps.isDoze(nap));
                return nap;
            }
        }
        return Naps.inLine(waited, held);
    }
}
