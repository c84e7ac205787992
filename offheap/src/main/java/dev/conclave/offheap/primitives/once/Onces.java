package dev.conclave.offheap.primitives.once;

import dev.conclave.ConclaveException;
import dev.conclave.ConclaveObserver;
import dev.conclave.Once;
import dev.conclave.Synchronizer;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.Part;
import dev.conclave.offheap.names.PartName;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.lock.Acquisition;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.Locks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One member's run-once objects. */
public final class Onces {
    /** Long enough for a peer that restores the same name. */
    private static final long RESTORING_PATIENCE = TimeUnit.SECONDS.toNanos(1);

    private final OnceProtocol protocol;
    private final NameTable table;
    private final Locks locks;
    private final Holds holds;
    private final Lifecycle member;
    private final ConclaveObserver observer;
    private final Map<Name, Run> running = new ConcurrentHashMap<>();

    public Onces(
            OnceProtocol protocol,
            NameTable table,
            Locks locks,
            Holds holds,
            Lifecycle lifecycle,
            ConclaveObserver observer) {
        this.protocol = protocol;
        this.table = table;
        this.locks = locks;
        this.holds = holds;
        this.member = lifecycle;
        this.observer = observer;
    }

    public Once named(String name) {
        return new NamedOnce(name);
    }

    /** Lists those that are done, in registers that nobody changes any more. */
    public static List<Name> doneIn(Storage storage) {
        Registers registers = storage.registers();
        TableLayout names = storage.layout().names();
        OnceProtocol protocol = new OnceProtocol(registers, storage.layout().nameEntry(), 0);
        List<Name> done = new ArrayList<>();
        for (int i = 0; i < names.entries(); i++) {
            Entry entry = NameTable.named(registers, names, i);
            PartName name = entry == null ? null : PartName.at(registers, entry.at());
            if (entry != null && name != null && name.part() == Part.ONCE && protocol.isDone(entry)) {
                done.add(Name.ofPartAt(registers, entry.at(), name));
            }
        }
        return done;
    }

    /** Records that one was done in former registers. It does not wait for a task that a newcomer has begun. */
    public boolean restoreDone(Name name) {
        Gate<LockState> gate = locks.acquireUninterruptibly(name, locks.open(name), RESTORING_PATIENCE);
        if (gate == null) {
            return false;
        }
        try {
            protocol.end(gate.entry(), Mark.NONE, true);
            return true;
        } finally {
            locks.release(gate);
        }
    }

    private final class Run implements Once.Attempt {
        final Thread thread = Thread.currentThread();
        final long token;
        final long markBefore;
        volatile boolean over;

        Run(long token, long markBefore) {
            this.token = token;
            this.markBefore = markBefore;
        }

        @Override
        public long fencingToken() {
            return token;
        }

        @Override
        public boolean previousRunnerDied() {
            return markBefore != Mark.NONE;
        }

        @Override
        public boolean isValid() {
            return !over && !member.hasFailed();
        }
    }

    private final class NamedOnce extends Handle implements Once {
        NamedOnce(String name) {
            super(new Name(new PartName(Part.ONCE, 0, name)), member);
        }

        @Override
        public boolean run(Consumer<Attempt> task) {
            return run(Holds.FOREVER, task) == Outcome.RAN_HERE;
        }

        @Override
        public Outcome tryRun(Duration timeout, Consumer<Attempt> task) {
            return run(Holds.nanos(timeout), task);
        }

        private Outcome run(long timeoutNanos, Consumer<Attempt> task) {
            Objects.requireNonNull(task, "task");
            if (isDone()) {
                return Outcome.ALREADY_DONE;
            }
            long start = System.nanoTime();
            Acquisition lock = acquire(timeoutNanos);
            if (lock == null) {
                if (isDone()) {
                    return Outcome.ALREADY_DONE;
                }
                observer.notGranted(Synchronizer.ONCE, name());
                return Outcome.TIMED_OUT;
            }
            long began = System.nanoTime();
            Run run = null;
            try {
                long before = protocol.begin(lock.entry());
                if (before == OnceProtocol.DONE) {
                    return Outcome.ALREADY_DONE;
                }
                run = new Run(lock.token(), before);
                lock.handOut();
                perform(run, task, lock.entry(), began - start);
                return Outcome.RAN_HERE;
            } finally {
                lock.release();
                holds.completeClosing();
                if (run != null) {
                    observer.givenBack(Synchronizer.ONCE, name(), System.nanoTime() - began);
                }
            }
        }

        private void perform(Run run, Consumer<Attempt> task, Entry entry, long waitNanos) {
            boolean succeeded = false;
            try {
                running.put(name, run);
                observer.granted(Synchronizer.ONCE, name(), waitNanos, run.previousRunnerDied());
                task.accept(run);
                succeeded = true;
            } finally {
                run.over = true;
                running.remove(name);
                if (!lifecycle.areRegistersLost()) {
                    protocol.end(entry, run.markBefore, succeeded);
                }
            }
            if (lifecycle.hasFailed()) {
                throw new ConclaveException("The task of the " + name
                        + " has succeeded, but others may not learn of that. " + lifecycle.failureMessage());
            }
        }

        @Override
        public boolean isDone() {
            lifecycle.check();
            Entry entry = table.find(name);
            return entry != null && protocol.isDone(entry);
        }

        @Override
        public boolean reset() {
            lifecycle.check();
            if (table.find(name) == null) {
                return false;
            }
            Acquisition lock = Objects.requireNonNull(acquire(Holds.FOREVER));
            try {
                return protocol.reset(lock.entry());
            } finally {
                lock.release();
            }
        }

        /** Returns null if the time ran out. */
        private @Nullable Acquisition acquire(long timeoutNanos) {
            Run run = running.get(name);
            if (run != null && run.thread == Thread.currentThread()) {
                throw new IllegalStateException(
                        "The task of the " + name + " has called that very object, and would wait for itself.");
            }
            try {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                Acquisition lock = new Acquisition(locks, lifecycle, name);
                return lock.await(timeoutNanos) ? lock : null;
            } catch (InterruptedException e) {
                throw Holds.interrupted(name(), e);
            }
        }
    }
}
