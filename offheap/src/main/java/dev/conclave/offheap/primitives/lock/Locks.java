package dev.conclave.offheap.primitives.lock;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Name;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Acquires locks by name for one member: first the entry's gate against its own threads, then the lock against others.
 */
public final class Locks {
    /** As a timeout, no limit. */
    public static final long FOREVER = Long.MAX_VALUE;

    private final LockTable table;
    private final LockProtocol protocol;
    private final Turns turns;
    private final WaitingLine line;
    private final PeerWatch peers;
    private final Lifecycle lifecycle;

    public Locks(
            LockTable table,
            LockProtocol protocol,
            Turns turns,
            WaitingLine line,
            PeerWatch peers,
            Lifecycle lifecycle) {
        this.table = table;
        this.protocol = protocol;
        this.turns = turns;
        this.line = line;
        this.peers = peers;
        this.lifecycle = lifecycle;
    }

    /** Returns the gate of the name's entry, after giving it one if need be. */
    public Gate<LockState> open(Name name) {
        return table.open(name);
    }

    /** Takes this very gate and its lock, unless a thread or a live member is in the way. */
    public boolean tryAcquire(Gate<LockState> gate) {
        if (!gate.tryEnter()) {
            return false;
        }
        boolean won = false;
        try {
            won = protocol.tryNow(gate);
            return won;
        } finally {
            if (!won) {
                gate.leave();
            }
        }
    }

    /** Returns the taken gate of the held lock, or null if the time ran out. With no time, it ignores interrupts. */
    @Nullable
    Gate<LockState> acquire(Name name, Gate<LockState> known, long timeoutNanos) throws InterruptedException {
        long start = System.nanoTime();
        for (Gate<LockState> gate = known; ; gate = table.open(name)) {
            if (!enter(gate, start, timeoutNanos)) {
                lifecycle.check();
                if (protocol.hasName(gate.entry())) {
                    return null;
                }
                continue;
            }
            boolean won = false;
            try {
                won = timeoutNanos <= 0 ? protocol.tryNow(gate) : waiterAt(gate).await(start, timeoutNanos);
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

    /** Begins a wait for the lock of a gate that the caller has taken. */
    public Waiter waiterAt(Gate<LockState> gate) {
        return new Waiter(lifecycle, protocol, turns, line, peers, gate);
    }

    private static boolean enter(Gate<LockState> gate, long start, long timeoutNanos) throws InterruptedException {
        if (timeoutNanos <= 0) {
            return gate.tryEnter();
        }
        return gate.enter(timeoutNanos == FOREVER ? FOREVER : timeoutNanos - (System.nanoTime() - start));
    }

    /** As {@link #acquire}, but it keeps interrupts for later. */
    public @Nullable Gate<LockState> acquireUninterruptibly(Name name, Gate<LockState> known, long timeoutNanos) {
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

    /**
     * Releases the lock, then the gate. A fence must come between the unpinning and the look for a sleeper. Mostly the gate's
     * will do, but a peer that is known to wait goes ahead of the thread that leaving the gate may wake.
     */
    public void release(Gate<LockState> gate) {
        boolean done = lifecycle.areRegistersLost();
        try {
            if (!done && protocol.release(gate)) {
                VarHandle.fullFence();
                turns.wakeNext(gate.entry(), gate.local());
                done = true;
            }
        } finally {
            gate.leave();
        }
        if (!done) {
            turns.wakeNext(gate.entry(), gate.local());
        }
    }
}
