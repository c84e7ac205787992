package dev.conclave.chaos;

import static dev.conclave.chaos.Worker.oneIn;
import static dev.conclave.chaos.Worker.pause;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.chaos.WorkerState.Caller;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;

/** One thread's use of locks. */
final class LockUser {
    private static final int BURST = 12;

    private final FencedLock[] handles = new FencedLock[Witness.LOCKS];
    private final Conclave conclave;
    private final Witness witness;
    private final int worker;
    private final Caller me;
    private final Runnable step;

    LockUser(Conclave conclave, Witness witness, int worker, Caller me, Runnable step) {
        this.conclave = conclave;
        this.witness = witness;
        this.worker = worker;
        this.me = me;
        this.step = step;
    }

    /** Half of all attempts go to one lock, for contention, and the rest to more names than the domain has room for. */
    void lockOnce() throws InterruptedException {
        int lock = oneIn(2) ? 0 : ThreadLocalRandom.current().nextInt(Witness.LOCKS);
        // A kept handle has usually lost its entry by its next use.
        if (handles[lock] == null || oneIn(4)) {
            handles[lock] = conclave.lock("lock-" + lock);
        }
        me.enter(Phase.ACQUIRING);
        boolean acquired = acquire(handles[lock]);
        me.leave();
        if (acquired) {
            hold(lock, handles[lock]);
        }
        if (oneIn(BURST)) {
            pause(24_000);
        }
    }

    static boolean acquire(Lock lock) throws InterruptedException {
        return switch (ThreadLocalRandom.current().nextInt(4)) {
            case 0 -> lock.tryLock();
            case 1 -> lock.tryLock(300, MICROSECONDS);
            default -> {
                lock.lock();
                yield true;
            }
        };
    }

    /** It allocates nothing, so a full heap cannot keep it from unlocking. */
    private void hold(int lock, FencedLock handle) {
        witness.acquired(lock, worker, handle.fencingToken(), handle.previousHolderDied());
        me.enter(Phase.HOLDING);
        step.run();
        if (oneIn(BURST)) {
            pause(100);
        }
        me.leave();
        witness.releasing(lock, worker);
        me.enter(Phase.RELEASING);
        handle.unlock();
        me.leave();
        me.completed().increment();
    }
}
