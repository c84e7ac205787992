package dev.conclave.lock;

import dev.conclave.directory.Gate;
import dev.conclave.directory.Name;
import dev.conclave.membership.Membership;
import dev.conclave.membership.PeerWatch;
import org.jspecify.annotations.Nullable;

/**
 * Acquires locks by name for one member: first the entry's gate against its own threads, then the lock against others.
 */
public final class Locks {
    /** As a timeout, no limit. */
    static final long FOREVER = Long.MAX_VALUE;

    private final Membership membership;
    private final NamesTable names;
    private final PeerWatch peers;
    private final LockProtocol protocol;

    public Locks(Membership membership, NamesTable names, PeerWatch peers) {
        this.membership = membership;
        this.names = names;
        this.peers = peers;
        this.protocol = new LockProtocol(membership, names.directory(), peers);
    }

    public Membership membership() {
        return membership;
    }

    public NamesTable names() {
        return names;
    }

    public PeerWatch peers() {
        return peers;
    }

    public LockProtocol protocol() {
        return protocol;
    }

    /** Returns the taken gate of the held lock, or null if the time ran out. With no time, it ignores interrupts. */
    @Nullable
    Gate<Hold> acquire(Name name, Gate<Hold> known, long timeoutNanos) throws InterruptedException {
        long start = System.nanoTime();
        for (Gate<Hold> gate = known; ; gate = names.open(name)) {
            if (!enter(gate, start, timeoutNanos)) {
                membership.lifecycle().check();
                if (names.directory().revive(gate.entry())) {
                    return null;
                }
                continue;
            }
            boolean won = false;
            try {
                won = timeoutNanos <= 0
                        ? protocol.tryNow(gate)
                        : new Waiter(membership, protocol, peers, gate).await(start, timeoutNanos);
                if (won || protocol.isCurrent(gate)) {
                    return won ? gate : null;
                }
            } finally {
                if (!won) {
                    gate.leave();
                }
            }
        }
    }

    private static boolean enter(Gate<Hold> gate, long start, long timeoutNanos) throws InterruptedException {
        if (timeoutNanos <= 0) {
            return gate.tryEnter();
        }
        return gate.enter(timeoutNanos == FOREVER ? FOREVER : timeoutNanos - (System.nanoTime() - start));
    }

    /** As {@link #acquire}, but it keeps interrupts for later. */
    @Nullable
    Gate<Hold> acquireUninterruptibly(Name name, Gate<Hold> known, long timeoutNanos) {
        long start = timeoutNanos <= 0 || timeoutNanos == FOREVER ? 0 : System.nanoTime();
        long remaining = timeoutNanos;
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return acquire(name, known, remaining);
                } catch (InterruptedException e) {
                    interrupted = true;
                    remaining = timeoutNanos == FOREVER ? FOREVER : timeoutNanos - (System.nanoTime() - start);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Releases the lock, then the gate. */
    public void release(Gate<Hold> gate) {
        try {
            if (!membership.lifecycle().areRegistersLost()) {
                protocol.release(gate);
            }
        } finally {
            gate.leave();
        }
    }
}
