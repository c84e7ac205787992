package dev.conclave.lock;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.core.register.Registers;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Gate;
import dev.conclave.format.NameEntry;
import dev.conclave.format.TableLayout;
import dev.conclave.membership.Membership;
import dev.conclave.membership.PeerWatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * One thread's wait for a lock that another member has. It polls with reads, and sleeps in between for a share of the
 * time that it has waited. It never spins: that would take the holder's cache lines, and often its core.
 */
final class Waiter {
    private static final long MIN_SLEEP = MICROSECONDS.toNanos(100);
    private static final long MAX_SLEEP = MILLISECONDS.toNanos(10);

    /** Behind a hold that has lasted {@link #LONG_HOLD}, polling only backs up the holder's wake-up call. */
    private static final long MAX_QUIET_SLEEP = MILLISECONDS.toNanos(100);

    private static final long LONG_HOLD = MILLISECONDS.toNanos(500);

    /** From here on a waiter asks to go first, and has those in its way watched. */
    private static final long LONG_WAIT = MILLISECONDS.toNanos(1);

    /** A waiter that sleeps this long at a time asks to be woken. */
    private static final long DOZE = MILLISECONDS.toNanos(1);

    /** How long a free lock is kept for the hinted waiter, which may be frozen or dead. */
    private static final long PATIENCE = MILLISECONDS.toNanos(25);

    private final Membership membership;
    private final Registers registers;
    private final LockProtocol protocol;
    private final PeerWatch peers;
    private final Gate<Hold> gate;
    private final Entry entry;
    private final int slot;
    private final long ticket;
    private boolean subscribed;
    private long askingSince;
    private long lastToken;
    private long quietSince;
    private long maxSleep = MAX_SLEEP;
    private long deferringAtToken = -1;
    private long deferringSince;

    Waiter(Membership membership, LockProtocol protocol, PeerWatch peers, Gate<Hold> gate) {
        this.membership = membership;
        this.registers = membership.registers();
        this.protocol = protocol;
        this.peers = peers;
        this.gate = gate;
        this.entry = gate.entry();
        this.slot = membership.member().slot();
        this.ticket = token();
        this.askingSince = System.nanoTime();
        this.quietSince = askingSince;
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
                if (available && !mustDefer(now) && protocol.attempt(gate)) {
                    if (subscribed && isMine(hint())) {
                        setHint(Hint.handedOverAt(now));
                    }
                    return true;
                }
                long waited = now - start;
                if (waited >= timeoutNanos) {
                    return protocol.tryNow(gate);
                }
                noteActivity(available, now);
                LockSupport.parkNanos(gate, Math.min(prepareToSleep(now, waited), timeoutNanos - waited));
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
        } finally {
            if (subscribed) {
                peers.unsubscribe();
                if (!membership.lifecycle().areRegistersLost() && isMine(hint())) {
                    setHint(Hint.NONE);
                }
            }
        }
    }

    private void noteActivity(boolean available, long now) {
        long token = token();
        if (available || token != lastToken) {
            lastToken = token;
            quietSince = now;
        }
        maxSleep = now - quietSince < LONG_HOLD ? MAX_SLEEP : MAX_QUIET_SLEEP;
    }

    private boolean mustDefer(long now) {
        long hint = hint();
        if (!isAhead(hint)) {
            return false;
        }
        long token = token();
        if (token != deferringAtToken) {
            deferringAtToken = token;
            deferringSince = now;
        }
        if (now - deferringSince < PATIENCE && !protocol.isOrphaned(hint)) {
            return true;
        }
        setHint(Hint.NONE);
        return false;
    }

    /** Returns how long to sleep. The lock stands idle while the hinted waiter sleeps, so that one polls more often. */
    private long prepareToSleep(long now, long waited) {
        long sleep = jittered(waited / 4);
        if (waited >= LONG_WAIT) {
            if (!subscribed) {
                peers.subscribe();
                subscribed = true;
                protocol.rehearse();
            }
            protocol.watchContenders(entry);
            long hint = hint();
            if (!isAhead(hint) && !Hint.isInGrace(hint, now)) {
                if (!isMine(hint)) {
                    askingSince = now;
                }
                sleep = jittered((now - askingSince) / 8);
                long mine = Hint.of(slot, ticket, sleep >= DOZE);
                if (hint != mine) {
                    setHint(mine);
                }
            }
        }
        return sleep;
    }

    /** Jitter parts two members that keep recovering the same round at the same moment. */
    private long jittered(long nanos) {
        long bounded = Math.max(MIN_SLEEP, Math.min(nanos, maxSleep));
        return bounded - ThreadLocalRandom.current().nextLong(bounded / 4);
    }

    private boolean isMine(long hint) {
        return Hint.namesWaiter(hint) && Hint.slot(hint) == slot;
    }

    private boolean isAhead(long hint) {
        return Hint.namesWaiter(hint) && !isMine(hint) && !Hint.isYoungerThan(hint, ticket);
    }

    private long hint() {
        return registers.read(entry.at() + NameEntry.HINT);
    }

    private void setHint(long hint) {
        registers.write(entry.at() + NameEntry.HINT, hint);
    }

    private long token() {
        return registers.read(entry.at() + TableLayout.TOKEN);
    }
}
