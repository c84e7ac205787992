package dev.conclave.spring.shedlock;

import dev.conclave.Conclave;
import dev.conclave.Lease;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import net.javacrumbs.shedlock.core.AbstractSimpleLock;
import net.javacrumbs.shedlock.core.ClockProvider;
import net.javacrumbs.shedlock.core.ExtensibleLockProvider;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.SimpleLock;

/** ShedLock's lock is a {@link Lease}: not reentrant, free of any thread, and held until a point in time. */
final class LeaseLockProvider implements ExtensibleLockProvider {
    private static final Duration SHORTEST_LEASE = Duration.ofMillis(1);

    private final Conclave conclave;
    private final RunningJobs jobs;

    LeaseLockProvider(Conclave conclave, RunningJobs jobs) {
        this.jobs = jobs;
        this.conclave = conclave;
    }

    @Override
    public Optional<SimpleLock> lock(LockConfiguration configuration) {
        Lease lease = conclave.lease(configuration.getName());
        RunningJobs.Job job = jobs.begin(configuration.getLockAtMostUntil());
        OptionalLong token = OptionalLong.empty();
        try {
            token = lease.tryAcquire(until(configuration.getLockAtMostUntil()));
        } finally {
            if (token.isEmpty()) {
                job.end();
            }
        }
        return token.isPresent()
                ? Optional.of(new LeaseLock(configuration, lease, token.getAsLong(), job))
                : Optional.empty();
    }

    /** ShedLock allows a lock that has expired by the time it is taken, while a lease must last. */
    private static Duration until(Instant end) {
        Duration left = Duration.between(ClockProvider.now(), end);
        return left.compareTo(SHORTEST_LEASE) < 0 ? SHORTEST_LEASE : left;
    }

    private static final class LeaseLock extends AbstractSimpleLock {
        private final Lease lease;
        private final long token;
        private final RunningJobs.Job job;

        LeaseLock(LockConfiguration configuration, Lease lease, long token, RunningJobs.Job job) {
            super(configuration);
            this.lease = lease;
            this.token = token;
            this.job = job;
        }

        @Override
        protected void doUnlock() {
            Instant earliestEnd = lockConfiguration.getLockAtLeastUntil();
            try {
                if (earliestEnd.isAfter(ClockProvider.now())) {
                    lease.extend(token, until(earliestEnd));
                } else {
                    lease.release(token);
                }
            } finally {
                job.end();
            }
        }

        @Override
        protected Optional<SimpleLock> doExtend(LockConfiguration extended) {
            if (!lease.extend(token, until(extended.getLockAtMostUntil()))) {
                job.end();
                return Optional.empty();
            }
            job.extendTo(extended.getLockAtMostUntil());
            return Optional.of(new LeaseLock(extended, lease, token, job));
        }
    }
}
