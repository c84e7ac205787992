package dev.conclave.offheap.engine;

import dev.conclave.FencedLock;
import dev.conclave.offheap.names.Kind;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** A member does not rejoin while a thread holds a lock, so that thread's calls all reach the member that granted it. */
final class RejoiningLock extends RejoiningHandle<FencedLock> implements FencedLock {
    RejoiningLock(String name, Latest latest) {
        super(Kind.LOCK, name, latest);
    }

    @Override
    FencedLock handleOf(DomainMember member) {
        return member.lockEvenIfStopped(name());
    }

    @Override
    public void lock() {
        target().lock();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        target().lockInterruptibly();
    }

    @Override
    public boolean tryLock() {
        return target().tryLock();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        return target().tryLock(time, unit);
    }

    @Override
    public void unlock() {
        target().unlock();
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
    public Condition newCondition() {
        return target().newCondition();
    }

    @Override
    public String toString() {
        return target().toString();
    }
}
