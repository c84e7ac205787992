package dev.conclave.support;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class CompletersTest {
    private final AtomicInteger refusals = new AtomicInteger();
    private final AtomicInteger deaths = new AtomicInteger();
    private final List<ForkJoinPool> pools = new CopyOnWriteArrayList<>();

    private final Completers completers = new Completers(this::newThread);

    /** A refusal comes from here, because the pools of later JDKs start a thread without calling its {@code start()}. */
    private ForkJoinWorkerThread newThread(ForkJoinPool pool) {
        pools.add(pool);
        if (refusals.getAndDecrement() > 0) {
            throw new OutOfMemoryError("unable to create native thread");
        }
        return new ForkJoinWorkerThread(pool) {
            @Override
            protected void onStart() {
                if (deaths.getAndDecrement() > 0) {
                    refusals.set(3);
                    throw new OutOfMemoryError("Java heap space");
                }
            }
        };
    }

    @Test
    void aCompletionWaitsForAThreadAndSoDoLaterOnes() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(2);
        refusals.set(3);

        completers.execute(done::countDown);
        completers.execute(done::countDown);

        assertThat(done.await(30, SECONDS)).isTrue();
    }

    @Test
    void aCompletionOutlivesAPoolWhoseThreadDiesAndCannotBeReplacedAtOnce() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        deaths.set(1);

        completers.execute(done::countDown);

        assertThat(done.await(30, SECONDS)).isTrue();
    }

    @Test
    void aCompletionThatTwoPoolsHaveQueuedRunsOnce() throws InterruptedException {
        Semaphore runs = new Semaphore(0);
        Semaphore busy = new Semaphore(0);
        completers.execute(() -> {
            runs.release();
            busy.acquireUninterruptibly();
        });
        assertThat(runs.tryAcquire(30, SECONDS)).isTrue();
        refusals.set(1);

        completers.execute(runs::release);

        assertThat(runs.tryAcquire(30, SECONDS)).isTrue();
        ForkJoinPool failed = pools.get(0);
        assertThat(failed.getQueuedSubmissionCount()).isOne();
        busy.release();
        // This runs what is still queued.
        failed.awaitQuiescence(1, SECONDS);
        assertThat(failed.getQueuedSubmissionCount()).isZero();
        assertThat(runs.availablePermits()).isZero();
    }
}
