package dev.conclave.lock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.directory.Entry;
import dev.conclave.directory.Gate;
import dev.conclave.membership.Membership;
import dev.conclave.membership.PeerWatch;
import java.util.concurrent.locks.LockSupport;

/**
 * One thread's wait for a lock that another member has. It polls with reads, sleeps in between as {@link Naps} says,
 * and leaves a free lock to a waiter whose {@link Turn} it is.
 */
final class Waiter {
    /** From here on a waiter asks to go first, and has those in its way watched. */
    private static final long LONG_WAIT = MILLISECONDS.toNanos(1);

    private final Membership membership;
    private final LockProtocol protocol;
    private final PeerWatch peers;
    private final Gate<Hold> gate;
    private final Entry entry;
    private final Turn turn;
    private boolean subscribed;

    // The latest hold that a poll saw, and since when.
    private long token;
    private long heldSince = System.nanoTime();

    Waiter(Membership membership, LockProtocol protocol, PeerWatch peers, Gate<Hold> gate) {
        this.membership = membership;
        this.protocol = protocol;
        this.peers = peers;
        this.gate = gate;
        this.entry = gate.entry();
        this.token = protocol.token(entry);
        this.turn = new Turn(membership, gate, token, heldSince);
    }

    /** Returns false if the time is up, or the entry has lost its name. */
    boolean await(long start, long timeoutNanos) throws InterruptedException {
        try {
            while (true) {
                membership.lifecycle().check();
                if (!protocol.isCurrent(gate)) {
                    return false;
                }
                long now = System.nanoTime();
                boolean available = protocol.looksAvailable(entry);
                if (available && !turn.mustDefer(now) && protocol.attempt(gate)) {
                    turn.noteServed(now);
                    return true;
                }
                long waited = now - start;
                if (waited >= timeoutNanos) {
                    return protocol.tryNow(gate);
                }
                long nap = prepareToSleep(now, waited, ageOfHold(available, now));
                LockSupport.parkNanos(gate, Math.min(nap, timeoutNanos - waited));
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
        } finally {
            if (subscribed) {
                peers.unsubscribe();
                turn.withdraw();
            }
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
            subscribe();
            protocol.watchContenders(entry);
            if (peers.isOverdue()) {
                protocol.buryDeadContenders(entry);
            }
            if (turn.isFirstInLine(now)) {
                long nap = Naps.firstInLine(now - turn.firstSince(), held);
                turn.ask(Naps.isDoze(nap));
                return nap;
            }
        }
        return Naps.inLine(waited, held);
    }

    private void subscribe() {
        if (!subscribed) {
            peers.subscribe();
            subscribed = true;
        }
    }
}
