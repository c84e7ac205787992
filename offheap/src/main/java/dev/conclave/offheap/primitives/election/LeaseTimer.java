package dev.conclave.offheap.primitives.election;

import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.primitives.election.LeaderBoard.Reign;

/** Times a leader's heartbeat on a follower's own monotonic clock, so that no two clocks are ever compared. */
final class LeaseTimer {
    private final Slots slots;
    private long term;
    private long heartbeat;
    private long unchangedSince;

    LeaseTimer(Slots slots) {
        this.slots = slots;
    }

    /** Looking four times per lease bounds how late the last heartbeat is noticed. */
    long checkPeriod(Reign reign) {
        return slots.leaseNanos(reign.slot()) / 4;
    }

    /** Returns how long the leader has left: zero or less if its lease has expired, and forever if it has none. */
    long remainingNanos(Reign reign) {
        long lease = slots.leaseNanos(reign.slot());
        if (lease == 0) {
            return Long.MAX_VALUE;
        }
        // The clock is read on the safe side of each heartbeat, so that a pause of ours never counts against the
        // leader.
        long now = System.nanoTime();
        long seen = slots.heartbeat(reign.slot());
        if (reign.term() != term || seen != heartbeat) {
            term = reign.term();
            heartbeat = seen;
            unchangedSince = System.nanoTime();
            return lease;
        }
        return lease - (now - unchangedSince);
    }
}
