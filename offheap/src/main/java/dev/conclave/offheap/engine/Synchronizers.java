package dev.conclave.offheap.engine;

import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.lock.Locks;
import dev.conclave.offheap.primitives.once.OnceProtocol;
import dev.conclave.offheap.primitives.once.Onces;
import dev.conclave.offheap.primitives.readwrite.ReadWriteLocks;
import dev.conclave.offheap.primitives.readwrite.ReadWriteProtocol;
import dev.conclave.offheap.primitives.semaphore.Semaphores;
import dev.conclave.support.Observers;

/** The primitives that are built on locks and pins. They are made at first use, so that opening does not load them. */
record Synchronizers(ReadWriteLocks readWriteLocks, Semaphores semaphores, Onces onces) {
    static Synchronizers of(
            NameEntry layout,
            NameTable names,
            Locks locks,
            Holds holds,
            PinWatch watch,
            Lifecycle lifecycle,
            Observers observers,
            long me) {
        ReadWriteProtocol readWrite = new ReadWriteProtocol(watch.registers(), layout, watch.slots(), me);
        return new Synchronizers(
                new ReadWriteLocks(readWrite, names, locks, holds, watch, lifecycle, observers),
                new Semaphores(layout, names, locks, holds, watch, lifecycle, observers),
                new Onces(new OnceProtocol(watch.registers(), layout, me), names, locks, holds, lifecycle, observers));
    }
}
