package dev.conclave.chaos;

import static dev.conclave.chaos.Worker.oneIn;
import static dev.conclave.chaos.Worker.pause;

import dev.conclave.Conclave;
import dev.conclave.Lease;
import dev.conclave.chaos.WorkerState.Caller;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;

/** One thread's use of leases. */
record LeaseUser(Conclave conclave, LeaseWitness witness, int worker, Caller me) {
    /** Longer than most freezes and shorter than some. */
    private static final Duration DURATION = Duration.ofMillis(50);

    /** Takes a lease, perhaps extends it, and mostly releases it. */
    void leaseOnce() {
        int number = ThreadLocalRandom.current().nextInt(LeaseWitness.LEASES);
        Lease lease = conclave.lease("lease-" + number);
        long highest = witness.highestToken(number);
        long deadline = deadlineFromNow();
        me.enter(Phase.LEASING);
        OptionalLong granted = lease.tryAcquire(DURATION);
        me.leave();
        if (granted.isEmpty()) {
            return;
        }
        long token = granted.getAsLong();
        witness.granted(number, worker, token, highest, deadline);
        pause(2000);
        if (oneIn(50)) {
            return;
        }
        me.enter(Phase.LEASING);
        if (oneIn(2)) {
            deadline = extend(lease, number, token, deadline);
        }
        witness.releasing(number, deadline);
        if (!lease.release(token)) {
            witness.refused(worker, deadline);
        }
        witness.usedAfterRelease(worker, lease.extend(token, DURATION));
        me.leave();
    }

    /** Returns the deadline that holds afterwards. */
    private long extend(Lease lease, int number, long token, long deadline) {
        long later = deadlineFromNow();
        if (!lease.extend(token, DURATION)) {
            witness.refused(worker, deadline);
            return deadline;
        }
        witness.extended(number, deadline, later);
        return later;
    }

    private static long deadlineFromNow() {
        return System.currentTimeMillis() + DURATION.toMillis();
    }
}
