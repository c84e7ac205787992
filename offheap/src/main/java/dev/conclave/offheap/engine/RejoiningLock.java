package dev.conclave.offheap.engine;

import dev.conclave.FencedLock;
import dev.conclave.Hold;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;

/** A member does not rejoin while it holds a lock, so a holder's calls all reach the member that granted it. */
class RejoiningLock<L extends Lock> extends RejoiningHandle<L> implements Lock {
    private final Function<DomainMember, L> lockOf;

    RejoiningLock(String kind, String name, Latest latest, Function<DomainMember, L> lockOf) {
        super(kind, name, latest);
        this.lockOf = lockOf;
    }

    @Override
    final L handleOf(DomainMember member) {
        return lockOf.apply(member);
    }

    @Override
    public final void lock() {
        target().lock();
    }

    @Override
    public final void lockInterruptibly() throws InterruptedException {
        target().lockInterruptibly();
    }

    @Override
    public final boolean tryLock() {
        return target().tryLock();
    }

    @Override
    public final boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        return target().tryLock(time, unit);
    }

    @Override
    public final void unlock() {
        target().unlock();
    }

    @Override
    public final Condition newCondition() {
        return target().newCondition();
    }

    static final class Fenced extends RejoiningLock<FencedLock> implements FencedLock {
        Fenced(String kind, String name, Latest latest, Function<DomainMember, FencedLock> lockOf) {
            super(kind, name, latest, lockOf);
        }

        @Override
        public long fencingToken() {
            return target().fencingToken();
        }

        @Override
        public boolean previousHolderDied() {
            return target().previousHolderDied();
        }

        @Override
        public boolean isHeldByCurrentThread() {
            return target().isHeldByCurrentThread();
        }

        @Override
        public Hold hold() {
            return target().hold();
        }

        @Override
        public Optional<Hold> tryHold(Duration timeout) {
            return target().tryHold(timeout);
        }

        @Override
        public CompletableFuture<Hold> holdAsync() {
            return target().holdAsync();
        }
    }
}
