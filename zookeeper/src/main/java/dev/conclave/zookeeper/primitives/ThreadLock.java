package dev.conclave.zookeeper.primitives;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.core.argument.Quoting;
import dev.conclave.support.NamedHandle;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.Name;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A reentrant lock that a thread owns: a plain lock, or a side of a read-write lock. */
abstract class ThreadLock extends NamedHandle implements Lock {
    private record Side(String noun, Name name) {
        @Override
        public String toString() {
            return noun + " " + Quoting.quote(name.text());
        }
    }

    final Name name;
    final Lifecycle lifecycle;
    final Holds holds;
    final ThreadHolds threads;
    private final boolean shared;

    ThreadLock(Name name, String noun, boolean shared, Lifecycle lifecycle, Holds holds, ThreadHolds threads) {
        super(lifecycle, new Side(noun, name), name.text());
        this.name = name;
        this.shared = shared;
        this.lifecycle = lifecycle;
        this.holds = holds;
        this.threads = threads;
    }

    /** What this thread must ask for. It throws if the thread may not ask. */
    abstract Request request();

    /** Completes "This thread does not hold the lock", or is empty. */
    abstract String whoHolds();

    @Override
    public final void lock() {
        if (!reenter()) {
            keep(holds.awaitUninterruptibly(request(), Futures.FOREVER));
        }
    }

    @Override
    public final boolean tryLock() {
        return reenter() || keep(holds.awaitUninterruptibly(request(), 0));
    }

    @Override
    public final void lockInterruptibly() throws InterruptedException {
        tryLock(Futures.FOREVER, NANOSECONDS);
    }

    @Override
    public final boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return reenter() || keep(holds.await(request(), unit.toNanos(time)));
    }

    private boolean reenter() {
        lifecycle.check();
        ThreadHolds.Entry entry = threads.find(name, shared);
        if (entry != null) {
            entry.hold.requireNotLost();
            entry.count = Math.incrementExact(entry.count);
        }
        return entry != null;
    }

    private boolean keep(Optional<OpenHold> hold) {
        if (hold.isPresent()) {
            threads.add(name, shared, hold.get());
            hold.get().reported();
        }
        return hold.isPresent();
    }

    /** A lost lock is unlocked all the same, so that each {@code finally} block counts. */
    @Override
    public final void unlock() {
        ThreadHolds.Entry entry = requireHeld();
        if (--entry.count > 0) {
            entry.hold.requireNotLost();
        } else {
            threads.remove(name, shared);
            entry.hold.close();
        }
    }

    public final boolean isHeldByCurrentThread() {
        return threads.find(name, shared) != null;
    }

    final ThreadHolds.Entry requireHeld() {
        ThreadHolds.Entry entry = threads.find(name, shared);
        if (entry == null) {
            throw new IllegalMonitorStateException("This thread does not hold the " + this + whoHolds()
                    + ". Only the thread that locked can unlock or read the token, through the same member.");
        }
        return entry;
    }

    @Override
    public final Condition newCondition() {
        throw new UnsupportedOperationException("Conclave's locks have no conditions");
    }
}
