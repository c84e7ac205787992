package dev.conclave.offheap.primitives.readwrite;

import dev.conclave.FencedReadWriteLock;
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
import java.util.function.Supplier;

/** Makes one member's read-write locks. It keeps who holds them, so that a handle needs to keep nothing but caches. */
public final class ReadWriteLocks {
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

    private final ReadWriteProtocol protocol;
    private final NameTable table;
    private final Locks locks;
    private final Holds holds;
    private final PinWatch watch;
    private final Lifecycle lifecycle;
    private final Observers observers;
    private final SharedPins<ReadPin> readPins;
    private final Map<Name, WriteLock.Writing> writings = new ConcurrentHashMap<>();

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
        Name stripe = names.stripe(protocol.ownStripe());
        Supplier<WriteClaim> claims = () -> new WriteClaim(names, protocol, table, locks, watch, lifecycle, observers);
        WriteLock writeLock = new WriteLock(names.main(), stripe, claims, writings, readPins, holds, lifecycle);
        ReadLock readLock = new ReadLock(
                names.main(), stripe, writeLock, protocol, readPins, table, locks, holds, watch, lifecycle, observers);
        return new Both(readLock, writeLock);
    }

    /** Tells whether any thread holds a read lock, or is about to find out that it does not. */
    public boolean hasReader() {
        return readPins.isAnyShared();
    }
}
