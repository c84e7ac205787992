package dev.conclave.offheap.primitives.readwrite;

import dev.conclave.FencedReadWriteLock;
import dev.conclave.Hold;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.lock.Locks;
import dev.conclave.support.Observers;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What all of one member's read-write locks share, so that its handles need to keep nothing but caches. */
public final class ReadWriteLocks {
    /** A thread's write lock: a hold that only this thread can reach. */
    static final class Writing {
        final Thread thread = Thread.currentThread();
        final Hold hold;
        int reentries;

        Writing(Hold hold) {
            this.hold = hold;
        }
    }

    private record Both(ReadLock readLock, WriteLock writeLock) implements FencedReadWriteLock {
        @Override
        public String name() {
            return writeLock.name();
        }

        @Override
        public boolean previousWriterDied() {
            return writeLock.isHeldByCurrentThread() ? writeLock.previousHolderDied() : readLock.previousWriterDied();
        }

        @Override
        public boolean isReadLockedByCurrentThread() {
            return readLock.isHeldByCurrentThread();
        }

        @Override
        public String toString() {
            return writeLock.toString();
        }
    }

    final ReadWriteProtocol protocol;
    final NameTable table;
    final Locks locks;
    final Holds holds;
    final PinWatch watch;
    final Lifecycle lifecycle;
    final Observers observers;
    final SharedPins<ReadPin> readPins;
    final Map<Name, Writing> writings = new ConcurrentHashMap<>();

    public ReadWriteLocks(
            ReadWriteProtocol protocol,
            NameTable table,
            Locks locks,
            Holds holds,
            PinWatch watch,
            Lifecycle lifecycle,
            Observers observers) {
        this.protocol = protocol;
        this.table = table;
        this.locks = locks;
        this.holds = holds;
        this.watch = watch;
        this.lifecycle = lifecycle;
        this.observers = observers;
        this.readPins = new SharedPins<>(watch.registers(), watch.pins(), table, lifecycle, ReadPin::new);
    }

    public FencedReadWriteLock named(String name) {
        EntryNames names = new EntryNames(name);
        WriteLock writeLock = new WriteLock(names, this);
        return new Both(new ReadLock(names, writeLock, this), writeLock);
    }

    /** Tells whether any thread holds a read lock, or is about to find out that it does not. */
    public boolean hasReader() {
        return readPins.isAnyShared();
    }
}
