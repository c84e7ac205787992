package dev.conclave.offheap.primitives.lock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One wait for a lock that another member has. It leaves a free lock to a waiter whose {@link Turn} it is. A thread that
 * gets its member's seat in the {@link WaitingLine} sleeps until it is rung for, and any other polls as {@link Naps} says.
 */
public final class Waiter {
    /** What {@link #poll} returns once the lock is won. */
    public static final long WON = -1;

    /** What {@link #poll} returns if the entry has lost its name. */
    public static final long STALE = -2;

    private static final long TAKEN = -3;
    private static final long DEFERRED = -4;
    private static final long COLLIDED = -5;

    /** From here on a waiter that polls asks to go first, and has those in its way watched. */
    private static final long LONG_WAIT = MILLISECONDS.toNanos(1);

    private final Lifecycle lifecycle;
    private final LockProtocol protocol;
    private final WaitingLine line;
    private final PeerWatch peers;
    private final Gate<LockState> gate;
    private final Entry entry;
    private final Turn turn;

    private boolean served;
    private boolean subscribed;
    private @Nullable SeatedSleep seated;

    // The latest hold that a look saw, and since when.
    private long token;
    private long heldSince = System.nanoTime();

    Waiter(
            Lifecycle lifecycle,
            LockProtocol protocol,
            Turns turns,
            WaitingLine line,
            PeerWatch peers,
            Gate<LockState> gate) {
        this.lifecycle = lifecycle;
        this.protocol = protocol;
        this.line = line;
        this.peers = peers;
        this.gate = gate;
        this.entry = gate.entry();
        this.token = protocol.token(entry);
        this.turn = turns.begin(entry, gate.local(), token, heldSince);
    }

    /** Takes one look for a wait that began at {@code start}. Returns {@link #WON}, {@link #STALE} or how long to sleep. */
    public long poll(long start) {
        long now = System.nanoTime();
        long seen = look(now);
        return seen == WON || seen == STALE ? seen : prepareToNap(now, now - start);
    }

    /** Gives up this waiter's place in the line. Call it however the wait has ended. */
    public void end() {
        try {
            boolean wasSeated = seated != null;
            leaveSeat();
            if (!lifecycle.areRegistersLost()) {
                turn.end(served, System.nanoTime());
                if (wasSeated && !served) {
                    turn.wakeTheOneBehind();
                }
            }
        } catch (RuntimeException | VirtualMachineError e) {
            // The others find their turn by their next poll. A winner that threw would hold the lock with nobody to
            // release it.
            if (!served) {
                throw e;
            }
        }
    }

    /** Waits on the calling thread. Returns false if the time is up, or the entry has lost its name. */
    boolean await(long start, long timeoutNanos) throws InterruptedException {
        try {
            while (true) {
                long now = System.nanoTime();
                long seen = look(now);
                if (seen == WON || seen == STALE) {
                    return served;
                }
                if (now - start >= timeoutNanos) {
                    served = protocol.tryNow(gate);
                    return served;
                }
                sleep(seen, now, now - start, timeoutNanos - (now - start));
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

    private long look(long now) {
        lifecycle.check();
        if (!protocol.isCurrent(gate)) {
            return STALE;
        }
        if (seated != null) {
            turn.queue(now, seated.isAtDoorbell());
        }
        if (!protocol.looksAvailable(entry)) {
            long latest = protocol.token(entry);
            heldSince = latest == token ? heldSince : now;
            token = latest;
            return TAKEN;
        }
        heldSince = now;
        if (turn.mustDefer(now)) {
            return DEFERRED;
        }
        served = protocol.attempt(gate);
        return served ? WON : COLLIDED;
    }

    /** It returns at once after any change in how it can be woken, since the lock may have come free before that. */
    private void sleep(long seen, long now, long waited, long limit) {
        long held = now - heldSince;
        SeatedSleep sleep = seated;
        if (sleep == null && !Naps.isLongHold(held) && takeSeat(now)) {
            return;
        }
        if (sleep != null && Naps.isLongHold(held) && line.isSeatWanted()) {
            leaveSeat();
        } else if (!subscribed && (sleep == null ? waited >= LONG_WAIT : !sleep.isAtDoorbell())) {
            peers.subscribe();
            subscribed = true;
        } else if (sleep == null) {
            LockSupport.parkNanos(gate, Math.min(prepareToNap(now, waited), limit));
        } else if (seen == COLLIDED) {
            LockSupport.parkNanos(gate, Math.min(Naps.afterCollision(), limit));
        } else {
            sleep.sleep(now, held, limit);
        }
    }

    private boolean takeSeat(long now) {
        if (!line.tryTakeSeat()) {
            return false;
        }
        try {
            seated = new SeatedSleep(protocol, peers, turn, gate, now);
            return true;
        } catch (Throwable e) {
            line.giveUpSeat();
            throw e;
        }
    }

    private void leaveSeat() {
        if (seated == null) {
            return;
        }
        seated = null;
        try {
            if (!lifecycle.areRegistersLost()) {
                turn.leaveLine();
            }
        } finally {
            line.giveUpSeat();
        }
    }

    /** Returns how long a waiter that polls should sleep. */
    private long prepareToNap(long now, long waited) {
        long held = now - heldSince;
        if (waited >= LONG_WAIT) {
            for (int slot = protocol.nextContender(entry, 0);
                    slot >= 0;
                    slot = protocol.nextContender(entry, slot + 1)) {
                peers.watch(slot);
            }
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
