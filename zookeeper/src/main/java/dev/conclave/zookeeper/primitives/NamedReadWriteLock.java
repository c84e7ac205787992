package dev.conclave.zookeeper.primitives;

import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.Synchronizer;
import dev.conclave.support.NamedHandle;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.queue.Rule;
import java.util.concurrent.locks.Lock;

/** A handle on a read-write lock. */
public final class NamedReadWriteLock extends NamedHandle implements FencedReadWriteLock {
    private static final class ReadLock extends ThreadLock {
        ReadLock(Name name, Lifecycle lifecycle, Holds holds, ThreadHolds threads) {
            super(name, "read lock", true, lifecycle, holds, threads);
        }

        @Override
        Request request() {
            ThreadHolds.Entry write = threads.find(name, false);
            if (write != null) {
                write.hold.requireNotLost();
            }
            return new Request(
                    name, Rule.reader(name, write == null ? null : write.hold.grant()), Synchronizer.READ_LOCK);
        }

        @Override
        String whoHolds() {
            return "";
        }
    }

    private final ReadLock readLock;
    private final NamedLock writeLock;

    public NamedReadWriteLock(Name name, Lifecycle lifecycle, Holds holds, ThreadHolds threads) {
        super(lifecycle, name, name.text());
        this.readLock = new ReadLock(name, lifecycle, holds, threads);
        this.writeLock = new NamedLock(name, lifecycle, holds, threads);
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
        return (writeLock.isHeldByCurrentThread() ? writeLock : readLock)
                .requireHeld()
                .hold
                .previousHolderDied();
    }

    @Override
    public boolean isReadLockedByCurrentThread() {
        return readLock.isHeldByCurrentThread();
    }
}
