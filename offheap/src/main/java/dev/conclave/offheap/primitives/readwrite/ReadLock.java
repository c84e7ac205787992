package dev.conclave.offheap.primitives.readwrite;

import static dev.conclave.offheap.primitives.readwrite.ReadWriteProtocol.NOBODY;
import static dev.conclave.offheap.primitives.readwrite.ReadWriteProtocol.STALE;

import dev.conclave.Synchronizer;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.hold.Claim;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.hold.Lines;
import dev.conclave.offheap.primitives.lock.Acquisition;
import dev.conclave.offheap.primitives.lock.Locks;
import dev.conclave.offheap.primitives.readwrite.ReadPin.Reading;
import dev.conclave.offheap.runtime.Pause;
import dev.conclave.support.Observers;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A handle on the shared side of a read-write lock. A reader that finds a writer waits for the writers' lock like one
 * of them, which gives it its turn, and lets go of that lock as soon as it is in.
 */
final class ReadLock extends Handle implements Lock {
    /** Another thread pins or unpins within nanoseconds, unless it has lost its processor. */
    private static final int SPINS = 32;

    private static final long PAUSE_NANOS = TimeUnit.MICROSECONDS.toNanos(20);

    /** The two entries that a reader needs. As a task, it wakes a writer that waits for the pin to go. */
    private final class Route implements Runnable {
        final ReadPin pin;
        final Entry main;

        Route(ReadPin pin, Entry main) {
            this.pin = pin;
            this.main = main;
        }

        /** A hint that mostly costs one read. It keeps readers from pinning in a waiting writer's way. */
        boolean looksBlocked() {
            return protocol.mayHaveWriter(main) && protocol.writer(main) != NOBODY;
        }

        @Override
        public void run() {
            if (looksBlocked()) {
                wakeWriter();
            }
        }
    }

    private final Name mainName;
    private final WriteLock writeLock;
    private final ReadWriteProtocol protocol;
    private final SharedPins<ReadPin> readPins;
    private final NameTable table;
    private final Locks locks;
    private final Holds holds;
    private final Lines lines;
    private final PinWatch watch;
    private final Observers observers;

    /** A cache that threads may race on: a route is safely published by its final fields, and is checked at each use. */
    private @Nullable Route cached;

    ReadLock(
            Name mainName,
            Name ownStripe,
            WriteLock writeLock,
            ReadWriteProtocol protocol,
            SharedPins<ReadPin> readPins,
            NameTable table,
            Locks locks,
            Holds holds,
            PinWatch watch,
            Lifecycle lifecycle,
            Observers observers) {
        super(ownStripe, lifecycle);
        this.mainName = mainName;
        this.writeLock = writeLock;
        this.protocol = protocol;
        this.readPins = readPins;
        this.table = table;
        this.locks = locks;
        this.holds = holds;
        this.lines = holds.lines();
        this.watch = watch;
        this.observers = observers;
    }

    @Override
    public void lock() {
        if (!enterUncontended()) {
            acquire(claim -> {
                lines.awaitUninterruptibly(claim);
                return true;
            });
        }
    }

    @Override
    public boolean tryLock() {
        return enterUncontended() || acquire(Claim::tryNow);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        tryLock(Holds.FOREVER, TimeUnit.NANOSECONDS);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        long timeoutNanos = unit.toNanos(time);
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return enterUncontended() || acquire(claim -> lines.await(claim, timeoutNanos));
    }

    /** The fast path. It reads no clock unless the member is observed. */
    private boolean enterUncontended() {
        Route route = cached;
        if (route == null) {
            return false;
        }
        ReadPin pin = route.pin;
        Reading reading;
        if (pin.isShared()) {
            if (reenter(pin)) {
                return true;
            }
            reading = join(route);
        } else if (route.looksBlocked() || !pin.tryPin()) {
            return false;
        } else if (protocol.writer(route.main) == NOBODY) {
            reading = pin.beginAsFirst();
        } else {
            pin.unpin();
            return false;
        }
        if (reading != null) {
            report(reading, 0);
        }
        return reading != null;
    }

    private boolean reenter(@Nullable ReadPin pin) {
        lifecycle.check();
        Reading reading = pin == null ? null : pin.ofCurrentThread();
        if (reading != null) {
            reading.reentries = Math.incrementExact(reading.reentries);
        }
        return reading != null;
    }

    private @Nullable Reading join(Route route) {
        if (route.looksBlocked() || !route.pin.tryJoin()) {
            return null;
        }
        Reading reading = null;
        try {
            reading = protocol.writer(route.main) == NOBODY ? route.pin.beginAsJoiner() : null;
            return reading;
        } finally {
            if (reading == null) {
                route.pin.leave(route);
                holds.completeClosing();
            }
        }
    }

    private interface Wait<X extends Exception> {
        boolean isGranted(Claim claim) throws X;
    }

    private <X extends Exception> boolean acquire(Wait<X> wait) throws X {
        if (reenter(readPins.shared(name))) {
            return true;
        }
        long start = System.nanoTime();
        ReadClaim claim = new ReadClaim();
        try {
            if (!claim.enter() && !wait.isGranted(claim)) {
                observers.notGranted(Synchronizer.READ_LOCK, name());
            }
        } finally {
            claim.release();
            // A share that this thread took and gave back may have made a closer leave the rest to it.
            holds.released(mainName);
        }
        if (claim.reading != null) {
            report(claim.reading, System.nanoTime() - start);
        }
        return claim.reading != null;
    }

    private final class ReadClaim implements Claim {
        private final Acquisition turn = new Acquisition(locks, lifecycle, mainName);
        private final boolean downgrading = writeLock.isHeldByCurrentThread();

        @Nullable
        Reading reading;

        @Override
        public Object line() {
            return mainName;
        }

        @Override
        public long poll() {
            while (!enter()) {
                long nap = turn.poll();
                if (nap != GRANTED) {
                    return nap;
                }
            }
            release();
            return GRANTED;
        }

        @Override
        public boolean tryNow() {
            while (!enter()) {
                long writer = currentWriter();
                if (writer > NOBODY && !watch.evictIfDead(writer)) {
                    return false;
                }
            }
            return true;
        }

        /** Gives up the wait for a turn. The reading itself ends with {@link #unlock}. */
        @Override
        public void release() {
            turn.release();
        }

        /** Reads unless another thread or member writes, or waits for readers. */
        boolean enter() {
            for (int tries = 0; downgrading || currentWriter() <= NOBODY; tries++) {
                ReadPin pin = readPins.behind(locks.open(name));
                boolean joined = pin.tryJoin();
                if (joined || pin.tryPin()) {
                    return enter(pin, joined);
                }
                if (tries < SPINS) {
                    Thread.onSpinWait();
                } else {
                    Pause.uninterruptibly(PAUSE_NANOS);
                }
            }
            return false;
        }

        /** The stripe is pinned first, or in a nearly full table the two entries could displace each other for ever. */
        private boolean enter(ReadPin pin, boolean joined) {
            try {
                long writer;
                do {
                    Route route = new Route(pin, locks.open(mainName).entry());
                    cached = route;
                    writer = protocol.writer(route.main);
                } while (writer == STALE);
                if (downgrading || writer == NOBODY) {
                    reading = joined ? pin.beginAsJoiner() : pin.beginAsFirst();
                }
                return reading != null;
            } finally {
                if (reading == null && joined) {
                    pin.leave(ReadLock.this::wakeWriter);
                } else if (reading == null) {
                    pin.unpin();
                }
            }
        }

        private long currentWriter() {
            lifecycle.check();
            Entry main = table.find(mainName);
            return main == null ? NOBODY : protocol.writer(main);
        }
    }

    private void report(Reading reading, long waitNanos) {
        reading.observed = !observers.isEmpty();
        if (reading.observed) {
            reading.sinceNanos = System.nanoTime();
            observers.granted(Synchronizer.READ_LOCK, name(), waitNanos, isMarked());
        }
    }

    @Override
    public void unlock() {
        Route route = cached;
        ReadPin pin = route == null ? null : route.pin;
        Reading reading = pin == null ? null : pin.ofCurrentThread();
        if (route != null && reading != null) {
            end(route.pin, reading, route);
        } else {
            // The thread may have locked through another handle of this name.
            ReadPin other = readPins.shared(name);
            Reading theirs = other == null ? null : other.ofCurrentThread();
            if (other == null || theirs == null) {
                throw notHeld();
            }
            end(other, theirs, this::wakeWriter);
        }
    }

    private void end(ReadPin pin, Reading reading, Runnable afterUnpin) {
        if (reading.reentries > 0) {
            reading.reentries--;
            return;
        }
        boolean observed = reading.observed;
        long sinceNanos = reading.sinceNanos;
        try {
            pin.end(reading, afterUnpin);
        } finally {
            holds.completeClosing();
        }
        // Last, since an observer may block.
        if (observed) {
            observers.givenBack(Synchronizer.READ_LOCK, name(), System.nanoTime() - sinceNanos);
        }
    }

    private void wakeWriter() {
        Entry main = table.find(mainName);
        if (main != null && protocol.writer(main) > NOBODY) {
            watch.announce();
            lines.wakeFirst(mainName);
        }
    }

    boolean isHeldByCurrentThread() {
        return ReadPin.isReadByCurrentThread(readPins, name);
    }

    boolean previousWriterDied() {
        if (!isHeldByCurrentThread()) {
            throw notHeld();
        }
        return isMarked();
    }

    /** While this thread reads no other writer is let in, so no mark is set. Unreadable, it is assumed. */
    private boolean isMarked() {
        if (lifecycle.areRegistersLost()) {
            return true;
        }
        if (writeLock.isHeldByCurrentThread()) {
            return writeLock.previousHolderDied();
        }
        Entry main = table.find(mainName);
        return main != null && protocol.mark(main) != Mark.NONE && table.isNamed(main);
    }

    private IllegalMonitorStateException notHeld() {
        return new IllegalMonitorStateException("This thread does not hold the " + name
                + " for reading. Only the thread that locked can unlock it or ask about it, through the same member.");
    }

    @Override
    public Condition newCondition() {
        throw new UnsupportedOperationException("A read lock has no conditions");
    }
}
