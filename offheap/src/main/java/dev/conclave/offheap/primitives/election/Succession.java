package dev.conclave.offheap.primitives.election;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.primitives.election.LeaderBoard.Reign;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.Locks;
import java.util.BitSet;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a candidate does while it does not lead: it watches the leader and, on seeing a vacancy, takes the election's
 * lock and looks again. One thread at a time may call it.
 */
final class Succession {
    /** How long a vacancy is left to candidates that have waited longer. They may be frozen. */
    private static final long DEFERRAL = SECONDS.toNanos(1);

    private static final long MIN_RETRY = MILLISECONDS.toNanos(1);

    private final Gate<LockState> gate;
    private final Locks locks;
    private final LeaderBoard board;
    private final LeaseTimer leaseTimer;
    private final PeerWatch peers;
    private final int slot;

    private final BitSet ahead = new BitSet();

    private boolean vacant;
    private long vacantSince;

    Succession(Gate<LockState> gate, Locks locks, LeaderBoard board, LeaseTimer leaseTimer, PeerWatch peers, int slot) {
        this.gate = gate;
        this.locks = locks;
        this.board = board;
        this.leaseTimer = leaseTimer;
        this.peers = peers;
        this.slot = slot;
    }

    /**
     * Does what is due, and returns in how many nanoseconds to call again if nothing wakes the agent before.
     *
     * @param beginTerm runs under the election's lock if the vacancy is this member's, and gets the lock's token
     */
    long step(LongConsumer beginTerm) {
        Reign reign = board.reign();
        if (reign != null && !watch(reign)) {
            reign = null;
        }
        long remaining = remainingNanos(reign);
        if (reign != null && remaining > 0) {
            vacant = false;

            return remaining == Long.MAX_VALUE ? remaining : Math.min(remaining, leaseTimer.checkPeriod(reign));
        }
        long now = System.nanoTime();
        if (!vacant) {
            vacant = true;
            vacantSince = now;
        }
        if (now - vacantSince >= DEFERRAL || isFirstInLine()) {
            tryToLead(beginTerm);
        }
        return Math.max(MIN_RETRY, (now - vacantSince) / 8);
    }

    /**
     * Watches the two members ahead of this one, counting the leader. So a death wakes only the next in line and, in case
     * that is frozen, the one after. The rest probe the leader now and then. Returns false if it was found dead.
     */
    private boolean watch(Reign reign) {
        ahead.clear();
        boolean near = board.addTwoAhead(slot, ahead) < 2;
        if (near) {
            ahead.set(reign.slot());
        }
        for (int other = ahead.nextSetBit(0); other >= 0; other = ahead.nextSetBit(other + 1)) {
            peers.watch(other);
        }
        return near || !peers.probe(reign.slot(), reign.incarnation());
    }

    private long remainingNanos(@Nullable Reign reign) {
        return reign == null ? 0 : leaseTimer.remainingNanos(reign);
    }

    private boolean isFirstInLine() {
        int ahead = board.nextAheadOf(slot, 0);
        for (int other = ahead; other >= 0; other = board.nextAheadOf(slot, other + 1)) {
            peers.watch(other);
        }
        return ahead < 0;
    }

    private void tryToLead(LongConsumer beginTerm) {
        if (!locks.tryAcquire(gate)) {
            return;
        }
        try {
            if (remainingNanos(board.reign()) <= 0) {
                beginTerm.accept(gate.local().token());
                vacant = false;
            }
        } finally {
            locks.release(gate);
        }
    }
}
