package dev.conclave.offheap.engine;

import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import java.util.concurrent.locks.Lock;

/** Each side follows the member as a {@link RejoiningLock}. */
final class RejoiningReadWriteLock extends RejoiningHandle<FencedReadWriteLock> implements FencedReadWriteLock {
    private final Lock readLock;
    private final FencedLock writeLock;

    RejoiningReadWriteLock(String name, Latest latest) {
        super("read-write lock", name, latest);
        readLock = new RejoiningLock<>(
                "read lock", name, latest, member -> targetIn(member).readLock());
        writeLock = new RejoiningLock.Fenced(
                "write lock", name, latest, member -> targetIn(member).writeLock());
    }

    @Override
    FencedReadWriteLock handleOf(DomainMember member) {
        return member.primitives().synchronizers().readWriteLocks().named(name());
    }

    @Override
    public Lock readLock() {
        return readLock;
    }

    @Override
    public FencedLock writeLock() {
        return writeLock;
    }

    @Override
    public boolean previousWriterDied() {
        return target().previousWriterDied();
    }

    @Override
    public boolean isReadLockedByCurrentThread() {
        return target().isReadLockedByCurrentThread();
    }
}
