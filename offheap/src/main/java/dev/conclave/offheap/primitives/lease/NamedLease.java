package dev.conclave.offheap.primitives.lease;

import dev.conclave.Lease;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.Locks;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/**
 * A lease is a token and an expiry, changed only under the lock of their entry. The expiry is written last, so a crash
 * between the two writes leaves a lease that has expired.
 */
public final class NamedLease extends Handle implements Lease {
    /** The lock is held for nanoseconds, so one that stays taken this long has a frozen holder. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final Duration LONGEST = Duration.ofMillis(Long.MAX_VALUE / 2);

    private final Gates<LockState> gates;
    private final Locks locks;
    private final Registers registers;
    private final NameEntry layout;

    public NamedLease(
            String name,
            Gates<LockState> gates,
            Locks locks,
            Registers registers,
            NameEntry layout,
            Lifecycle lifecycle) {
        super(new Name(Kind.LEASE, name), lifecycle);
        this.gates = gates;
        this.locks = locks;
        this.registers = registers;
        this.layout = layout;
    }

    @Override
    public OptionalLong tryAcquire(Duration duration) {
        long millis = toMillis(duration);
        Gate<LockState> gate = locks.acquireUninterruptibly(name, locks.open(name), PATIENCE_NANOS);
        if (gate == null) {
            return OptionalLong.empty();
        }
        try {
            int entry = gate.entry().at();
            long now = System.currentTimeMillis();
            if (registers.read(layout.leaseExpiry(entry)) > now) {
                return OptionalLong.empty();
            }
            registers.write(layout.leaseToken(entry), gate.local().token());
            registers.write(layout.leaseExpiry(entry), now + millis);
            return OptionalLong.of(gate.local().token());
        } finally {
            locks.release(gate);
        }
    }

    @Override
    public boolean extend(long token, Duration duration) {
        return endIn(token, toMillis(duration));
    }

    @Override
    public boolean release(long token) {
        return endIn(token, 0);
    }

    /** Takes the lease for a holder from other registers, and returns false if another holder is in the way. */
    public boolean restore(long token, long expiryMillis) {
        Gate<LockState> gate = locks.acquireUninterruptibly(name, locks.open(name), PATIENCE_NANOS);
        if (gate == null) {
            return false;
        }
        try {
            int entry = gate.entry().at();
            long expiry = registers.read(layout.leaseExpiry(entry));
            if (registers.read(layout.leaseToken(entry)) != token) {
                if (expiry > System.currentTimeMillis()) {
                    return false;
                }
                // The expiry first: this token beside an expiry of zero would say that its holder has released it.
                registers.write(layout.leaseExpiry(entry), expiryMillis);
                registers.write(layout.leaseToken(entry), token);
            } else if (expiry != 0 && expiry < expiryMillis) {
                registers.write(layout.leaseExpiry(entry), expiryMillis);
            }
            return true;
        } finally {
            locks.release(gate);
        }
    }

    private boolean endIn(long token, long millis) {
        Gate<LockState> known = gates.find(name);
        if (known == null) {
            return false;
        }
        Gate<LockState> gate = Objects.requireNonNull(locks.acquireUninterruptibly(name, known, Locks.FOREVER));
        try {
            int entry = gate.entry().at();
            long now = System.currentTimeMillis();
            if (registers.read(layout.leaseToken(entry)) != token || registers.read(layout.leaseExpiry(entry)) <= now) {
                return false;
            }
            // Zero, not now: a clock that steps back must not revive a released lease.
            registers.write(layout.leaseExpiry(entry), millis == 0 ? 0 : now + millis);
            return true;
        } finally {
            locks.release(gate);
        }
    }

    private long toMillis(Duration duration) {
        if (duration.isNegative() || duration.isZero()) {
            throw new IllegalArgumentException("The duration of the " + name + " must be positive, but is " + duration);
        }
        return duration.compareTo(LONGEST) > 0
                ? LONGEST.toMillis()
                : duration.plusNanos(999_999).toMillis();
    }
}
