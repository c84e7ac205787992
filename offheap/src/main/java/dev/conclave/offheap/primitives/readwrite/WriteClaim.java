package dev.conclave.offheap.primitives.readwrite;

import dev.conclave.ConclaveObserver;
import dev.conclave.Synchronizer;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.primitives.hold.ClaimNaps;
import dev.conclave.offheap.primitives.hold.Events;
import dev.conclave.offheap.primitives.hold.FencedClaim;
import dev.conclave.offheap.primitives.lock.Acquisition;
import dev.conclave.offheap.primitives.lock.Locks;
import org.jspecify.annotations.Nullable;

/** A writer's way in: it wins the writers' lock, keeps new readers out, and waits for the present ones to leave. */
final class WriteClaim implements FencedClaim {
    private final EntryNames names;
    private final ReadWriteProtocol protocol;
    private final NameTable table;
    private final PinWatch watch;
    private final Lifecycle lifecycle;
    private final ConclaveObserver observer;
    private final Acquisition acquisition;
    private boolean announced;
    private long announcedNanos;
    private boolean writing;
    private boolean previousWriterDied;

    WriteClaim(
            EntryNames names,
            ReadWriteProtocol protocol,
            NameTable table,
            Locks locks,
            PinWatch watch,
            Lifecycle lifecycle,
            ConclaveObserver observer) {
        this.names = names;
        this.protocol = protocol;
        this.table = table;
        this.watch = watch;
        this.lifecycle = lifecycle;
        this.observer = observer;
        this.acquisition = new Acquisition(locks, lifecycle, names.main());
    }

    @Override
    public Object line() {
        return names.main();
    }

    @Override
    public long poll() {
        lifecycle.check();
        long nap = acquisition.poll();
        if (nap != GRANTED) {
            return nap;
        }
        announce();
        Entry stripe = stripeWithReader();
        if (stripe == null) {
            begin();
            return GRANTED;
        }
        watch.watch(stripe);
        return ClaimNaps.untilWoken(System.nanoTime() - announcedNanos);
    }

    @Override
    public boolean tryNow() {
        lifecycle.check();
        // The first look spares readers a writer that has no chance.
        if (hasLiveReader() || !acquisition.tryNow()) {
            return false;
        }
        announce();
        if (hasLiveReader()) {
            return false;
        }
        begin();
        return true;
    }

    private void announce() {
        if (!announced) {
            announced = true;
            announcedNanos = System.nanoTime();
            protocol.announceWriter(acquisition.entry());
        }
    }

    private @Nullable Entry stripeWithReader() {
        return protocol.stripeWithReader(stripe -> table.find(names.stripe(stripe)));
    }

    private boolean hasLiveReader() {
        Entry stripe = stripeWithReader();
        while (stripe != null && watch.evictDead(stripe)) {
            stripe = stripeWithReader();
        }
        // Once more, since somebody else may have evicted the reader.
        return stripe != null && stripeWithReader() != null;
    }

    private void begin() {
        previousWriterDied = protocol.beginWriting(acquisition.entry());
        writing = true;
        acquisition.handOut();
    }

    @Override
    public void release() {
        try {
            if (announced && !lifecycle.areRegistersLost()) {
                if (writing) {
                    protocol.endWriting(acquisition.entry());
                }
                protocol.withdrawWriter(acquisition.entry());
            }
        } finally {
            acquisition.release();
        }
    }

    @Override
    public String name() {
        return names.main().text();
    }

    @Override
    public long token() {
        return acquisition.token();
    }

    @Override
    public boolean previousHolderDied() {
        return previousWriterDied;
    }

    @Override
    public Events events() {
        return new Events.Of(observer, Synchronizer.WRITE_LOCK, name());
    }
}
