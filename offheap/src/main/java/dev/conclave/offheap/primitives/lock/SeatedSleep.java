package dev.conclave.offheap.primitives.lock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.place.Doorbell;
import java.io.IOException;
import java.util.BitSet;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * How a waiter in the {@link WaitingLine} sleeps: at its member's doorbell if it can, and otherwise until the agent thread
 * unparks it. It listens to the two members ahead of it, counting the holder. So a death wakes only the next in line and,
 * in case that is frozen, the one after. The rest look now and then.
 */
final class SeatedSleep {
    /** While the lock changes hands faster than this, it is cheaper to hear all linked peers than to choose anew. */
    private static final long SETTLED_HOLD = MILLISECONDS.toNanos(5);

    private static final long MILLISECOND = MILLISECONDS.toNanos(1);

    private final LockProtocol protocol;
    private final PeerWatch peers;
    private final Turn turn;
    private final Gate<LockState> gate;
    private final @Nullable Doorbell doorbell;
    private final BitSet watched = new BitSet();

    private long lastProbe;
    private int failedWatches;

    SeatedSleep(LockProtocol protocol, PeerWatch peers, Turn turn, Gate<LockState> gate, long now) {
        this.protocol = protocol;
        this.peers = peers;
        this.turn = turn;
        this.gate = gate;
        this.doorbell = isVirtual(Thread.currentThread()) ? null : peers.doorbell();
        this.lastProbe = now;
    }

    /** A virtual thread would keep its carrier while it selects. */
    private static boolean isVirtual(Thread thread) {
        return thread.getClass().getName().equals("java.lang.VirtualThread");
    }

    boolean isAtDoorbell() {
        return doorbell != null;
    }

    /** Sleeps for at most {@code limit} nanoseconds, behind a hold that has lasted for {@code held}. */
    void sleep(long now, long held, long limit) {
        try {
            trySleep(now, held, limit);
        } catch (IOException | OutOfMemoryError passing) {
            LockSupport.parkNanos(gate, Math.min(Naps.untilRung(0), limit));
        }
    }

    private void trySleep(long now, long held, long limit) throws IOException {
        Entry entry = gate.entry();
        boolean settled = held >= SETTLED_HOLD;
        watched.clear();
        int ahead = turn.addThoseAhead(watched);
        if (ahead < 2) {
            for (int slot = protocol.nextContender(entry, 0);
                    slot >= 0;
                    slot = protocol.nextContender(entry, slot + 1)) {
                watched.set(slot);
            }
        }
        if (now - lastProbe >= PeerWatch.PROBE_PERIOD) {
            lastProbe = now;
            if (protocol.evictDeadContenders(entry)) {
                return;
            }
        }
        long nap = Naps.untilRung(held);
        if (watchAll()) {
            failedWatches = 0;
        } else {
            // Either one was dead, or it is dying and the kernel has ended only one of its signs so far.
            nap = Math.min(nap, Naps.afterFailedWatch(failedWatches++));
        }
        long restOfSlice = ahead == 0 ? turn.restOfSlice(now) : 0;
        nap = Math.min(restOfSlice > 0 ? Math.min(nap, restOfSlice) : nap, limit);
        // A selector counts in milliseconds.
        if (doorbell == null || nap < MILLISECOND) {
            LockSupport.parkNanos(gate, nap);
        } else {
            doorbell.await(nap / MILLISECOND, settled ? watched : null);
        }
    }

    private boolean watchAll() {
        boolean all = true;
        for (int slot = watched.nextSetBit(0); slot >= 0; slot = watched.nextSetBit(slot + 1)) {
            if (doorbell == null) {
                peers.watch(slot);
            } else {
                all &= peers.watchAt(doorbell, slot);
            }
        }
        return all;
    }
}
