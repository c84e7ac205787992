package dev.conclave.crash;

import static dev.conclave.crash.Model.require;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.Lease;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/** One lease, which never expires during a run. A call that a crash cuts short has happened wholly or not at all. */
final class LeaseModel implements Model {
    private static final String NAME = "lease";
    private static final Duration DAY = Duration.ofDays(1);

    private final SplittableRandom random;
    private final Conclave witness;

    private boolean held;
    private long token;

    LeaseModel(SplittableRandom random, Conclave witness) {
        this.random = random;
        this.witness = witness;
    }

    @Override
    public Move next(Mortal actor) {
        Lease lease = actor.member.lease(NAME);
        int choice = random.nextInt(4);
        if (!held || choice == 0) {
            return new Move("acquire a lease", NAME, () -> acquire(lease)).ifCrashed(() -> {
                OptionalLong shown = shown();
                if (held) {
                    requireUnchanged(shown);
                } else {
                    shown.ifPresent(this::granted);
                }
            });
        }
        if (choice == 1) {
            return new Move("extend a lease", NAME, () -> require(lease.extend(token, DAY), "A lease was lost"))
                    .ifCrashed(() -> requireUnchanged(shown()));
        }
        return new Move("release a lease", NAME, () -> release(lease)).ifCrashed(() -> {
            OptionalLong shown = shown();
            held = shown.isPresent();
            if (held) {
                requireUnchanged(shown);
            }
        });
    }

    private void acquire(Lease lease) {
        OptionalLong granted = lease.tryAcquire(DAY);
        require(held || granted.isPresent(), "No recovery: a free lease was refused");
        granted.ifPresent(this::granted);
    }

    private void granted(long next) {
        require(!held, "Two holders of a lease");
        require(next > token, "A lease's token did not rise");
        held = true;
        token = next;
    }

    private void release(Lease lease) {
        require(lease.release(token), "A lease was lost");
        held = false;
    }

    private void requireUnchanged(OptionalLong shown) {
        require(shown.equals(OptionalLong.of(token)), "A lease was lost");
    }

    private OptionalLong shown() {
        return witness.status().leases().stream()
                .mapToLong(DomainStatus.HeldLease::token)
                .findAny();
    }

    @Override
    public void drain() {
        acquire(witness.lease(NAME));
        release(witness.lease(NAME));
    }
}
