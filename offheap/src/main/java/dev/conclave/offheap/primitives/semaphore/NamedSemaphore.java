package dev.conclave.offheap.primitives.semaphore;

import dev.conclave.FencedSemaphore;
import dev.conclave.Hold;
import dev.conclave.Permit;
import dev.conclave.core.argument.Range;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.hold.Holds;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** A handle on a semaphore. */
final class NamedSemaphore extends Handle implements FencedSemaphore {
    private record IndexedHold(int index, Hold hold) implements Permit {
        @Override
        public String name() {
            return hold.name();
        }

        @Override
        public long fencingToken() {
            return hold.fencingToken();
        }

        @Override
        public boolean previousHolderDied() {
            return hold.previousHolderDied();
        }

        @Override
        public boolean isValid() {
            return hold.isValid();
        }

        @Override
        public void onLoss(Runnable callback) {
            hold.onLoss(callback);
        }

        @Override
        public void close() {
            hold.close();
        }

        @Override
        public String toString() {
            return "permit " + index + ", a " + hold;
        }
    }

    private final int permits;
    private final Supplier<PermitClaim> claims;
    private final Holds holds;

    NamedSemaphore(Name name, int permits, Supplier<PermitClaim> claims, Holds holds, Lifecycle lifecycle) {
        super(name, lifecycle);
        this.permits = Range.check("The number of permits of the " + name, permits, MAX_PERMITS);
        this.claims = claims;
        this.holds = holds;
    }

    @Override
    public int permits() {
        return permits;
    }

    @Override
    public Permit hold() {
        return await(Holds.FOREVER).orElseThrow();
    }

    @Override
    public Optional<Permit> tryHold(Duration timeout) {
        return await(Holds.nanos(timeout));
    }

    private Optional<Permit> await(long timeoutNanos) {
        PermitClaim claim = claims.get();
        return holds.await(claim, timeoutNanos).map(hold -> new IndexedHold(claim.index(), hold));
    }

    @Override
    public CompletableFuture<Permit> holdAsync() {
        PermitClaim claim = claims.get();
        return holds.awaitAsync(claim, hold -> new IndexedHold(claim.index(), hold));
    }
}
