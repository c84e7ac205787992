package dev.conclave.chaos;

import static dev.conclave.chaos.Worker.oneIn;
import static dev.conclave.chaos.Worker.pause;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.FencedSemaphore;
import dev.conclave.Hold;
import dev.conclave.Once;
import dev.conclave.Permit;
import dev.conclave.chaos.WorkerState.Caller;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** One thread's use of holds, a read-write lock, a semaphore and run-once. It allocates nothing while it holds one. */
final class SynchronizerUser {
    /** A hold takes no steps of its own, so these give an aimed fault a chance to land in it. */
    private static final int STEPS_WHILE_HOLDING = 40;

    private static final Duration BRIEFLY = Duration.ofNanos(300_000);

    @SuppressWarnings("serial") // Never serialized.
    private static final class TaskFailure extends RuntimeException {}

    private final FencedLock lock;
    private final FencedReadWriteLock readWrite;
    private final FencedSemaphore semaphore;
    private final Once once;
    private final Witness witness;
    private final SynchronizerWitness judge;
    private final Troubles troubles;
    private final int worker;
    private final Caller me;
    private final Runnable step;
    private long epoch;

    SynchronizerUser(Conclave conclave, Witness witness, Troubles troubles, WorkerState state, Runnable step) {
        // The lock that the locking threads want most, so that holds compete with lock().
        this.lock = conclave.lock("lock-0");
        this.readWrite = conclave.readWriteLock("shared");
        this.semaphore = conclave.semaphore("permits", Witness.PERMITS);
        this.once = conclave.once("once");
        this.witness = witness;
        this.judge = witness.synchronizers();
        this.troubles = troubles;
        this.worker = state.worker();
        this.me = state.sharer();
        this.step = step;
        judge.admit(worker);
    }

    void useEachOnce() throws InterruptedException {
        me.enter(Phase.WITH_A_HOLD);
        keep(0, oneIn(2) ? lock.hold() : awaitBriefly(lock::holdAsync));
        me.enter(Phase.READING);
        read();
        me.enter(Phase.WRITING);
        write();
        me.enter(Phase.WITH_A_PERMIT);
        Permit permit = oneIn(2)
                ? semaphore.hold()
                : oneIn(2) ? semaphore.tryHold(BRIEFLY).orElse(null) : awaitBriefly(semaphore::holdAsync);
        keep(permit == null ? 0 : Witness.FIRST_PERMIT + permit.index(), permit);
        me.enter(Phase.RUNNING_ONCE);
        runOnce();
        me.leave();
        me.completed().increment();
    }

    /** Returns null if the future times out, which must leave nothing held. */
    private <H extends Hold> H awaitBriefly(Supplier<CompletableFuture<H>> request) {
        try {
            return troubles.withRoomOnTheHeap(
                    () -> request.get().orTimeout(2, TimeUnit.MILLISECONDS).join());
        } catch (CompletionException e) {
            if (e.getCause() instanceof TimeoutException) {
                return null;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void keep(int seat, Hold hold) {
        if (hold != null) {
            witness.acquired(seat, worker, hold.fencingToken(), hold.previousHolderDied());
            work();
            witness.releasing(seat, worker);
            hold.close();
        }
    }

    private void read() throws InterruptedException {
        if (LockUser.acquire(readWrite.readLock())) {
            readAndUnlock();
        }
    }

    private void readAndUnlock() {
        judge.beganReading(worker, witness.writer(), readWrite.previousWriterDied());
        work();
        judge.endingReading(worker);
        readWrite.readLock().unlock();
    }

    private void write() throws InterruptedException {
        FencedLock side = readWrite.writeLock();
        if (!LockUser.acquire(side)) {
            return;
        }
        witness.acquired(Witness.WRITER, worker, side.fencingToken(), side.previousHolderDied());
        judge.beganWriting(worker);
        work();
        witness.releasing(Witness.WRITER, worker);
        boolean downgraded;
        try {
            downgraded = oneIn(4) && readWrite.readLock().tryLock();
        } finally {
            side.unlock();
        }
        if (downgraded) {
            readAndUnlock();
        }
    }

    private void runOnce() {
        try {
            if (once.run(this::task)) {
                judge.done(epoch);
            } else if (oneIn(2)) {
                reset();
            }
        } catch (TaskFailure onPurpose) {
            // The next caller runs its own.
        }
    }

    private void task(Once.Attempt attempt) {
        epoch = judge.beganTask(worker, attempt.fencingToken(), attempt.previousRunnerDied());
        work();
        judge.endingTask(worker);
        if (oneIn(4)) {
            throw new TaskFailure();
        }
    }

    private void reset() {
        judge.resetting(worker);
        try {
            once.reset();
        } finally {
            judge.endedReset(worker);
        }
    }

    private void work() {
        for (int i = 0; i < STEPS_WHILE_HOLDING; i++) {
            step.run();
        }
        if (oneIn(4)) {
            pause(500);
        }
    }
}
