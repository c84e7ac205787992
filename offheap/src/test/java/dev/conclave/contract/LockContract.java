package dev.conclave.contract;

import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.Strategy;
import dev.conclave.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** The contract of {@code Lock} in every strategy, with the rival thread in the same member and in another. */
@ParameterizedClass
@CsvSource({"COMBINED,true", "COMBINED,false", "WAIT_FREE,false", "OBSTRUCTION_FREE,false"})
@SuppressWarnings("LockNotBeforeTry")
abstract class LockContract {
    private final Fixture domain;

    LockContract(Fixture domain) {
        this.domain = domain;
    }

    @Parameter(0)
    Strategy strategy;

    @Parameter(1)
    boolean sameMember;

    private Conclave member;
    private FencedLock lock;
    private FencedLock rival;
    private long guarded;
    private long lastToken;

    @BeforeEach
    void open() {
        member = domain.open(
                builder -> builder.strategy(strategy).members(4).names(16).decisions(0));
        lock = member.lock("a");
        rival = (sameMember ? member : domain.open()).lock("a");
    }

    private boolean rivalCanLock() throws Exception {
        return inThread(() -> {
                    boolean locked = rival.tryLock();
                    if (locked) {
                        rival.unlock();
                    }
                    return locked;
                })
                .join();
    }

    @Test
    void excludesUntilEveryReentryIsUnlocked() throws Exception {
        lock.lock();
        long token = lock.fencingToken();
        assertThat(member.lock("a").tryLock()).isTrue();
        assertThat(lock.tryLock(1, SECONDS)).isTrue();
        assertThat(lock.fencingToken()).isEqualTo(token);
        lock.unlock();
        member.lock("a").unlock();
        assertThat(rivalCanLock()).isFalse();
        lock.unlock();
        assertThat(lock.isHeldByCurrentThread()).isFalse();
        assertThat(rivalCanLock()).isTrue();
    }

    @Test
    void onlyTheHolderMayUnlockOrReadTheToken() throws Exception {
        assertThatThrownBy(lock::unlock)
                .isInstanceOf(IllegalMonitorStateException.class)
                .hasMessageContaining("free");
        lock.lock();
        for (Runnable misuse : List.<Runnable>of(rival::unlock, rival::fencingToken, rival::previousHolderDied)) {
            assertThatThrownBy(inThread(Executors.callable(misuse))::join)
                    .isInstanceOf(IllegalMonitorStateException.class)
                    .hasMessageContaining(
                            "held by process " + ProcessHandle.current().pid());
        }
        assertThat(rivalCanLock()).isFalse();
        lock.unlock();
    }

    @Test
    void aTimedAttemptWaitsItsTimeAndLeavesNothingBehind() throws Exception {
        lock.lock();
        long start = System.nanoTime();
        assertThat(inThread(() -> rival.tryLock(30, MILLISECONDS)).join()).isFalse();
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(30));
        assertThat(inThread(() -> rival.tryLock(Long.MIN_VALUE, SECONDS)).join())
                .isFalse();
        lock.unlock();
        assertThat(rivalCanLock()).isTrue();
    }

    @Test
    void anInterruptEndsAnInterruptibleWait() throws Exception {
        lock.lock();
        Task<Boolean> waiter = inThread(() -> {
            assertThatThrownBy(rival::lockInterruptibly).isInstanceOf(InterruptedException.class);
            return Thread.currentThread().isInterrupted();
        });
        waiter.awaitBlocked().thread().interrupt();
        assertThat(waiter.join()).isFalse();
        lock.unlock();

        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> lock.tryLock(1, SECONDS)).isInstanceOf(InterruptedException.class);
        assertThat(rivalCanLock()).isTrue();
    }

    @Test
    void lockOutlastsAnInterruptAndKeepsItsFlag() throws Exception {
        lock.lock();
        Task<Boolean> waiter = inThread(() -> {
            rival.lock();
            rival.unlock();
            return Thread.currentThread().isInterrupted();
        });
        waiter.awaitBlocked().thread().interrupt();
        eventually().until(() -> !waiter.thread().isInterrupted());
        assertThat(waiter.awaitBlocked().result().isDone()).isFalse();
        lock.unlock();
        assertThat(waiter.join()).isTrue();
    }

    @Test
    void contendersLoseNoUpdateAndSeeRisingTokens() throws Exception {
        List<Task<Boolean>> workers = new ArrayList<>();
        for (FencedLock handle : List.of(lock, lock, rival, rival)) {
            workers.add(inThread(() -> {
                boolean rising = true;
                for (int i = 0; i < domain.rounds(5_000); i++) {
                    handle.lock();
                    rising &= handle.fencingToken() > lastToken && !handle.previousHolderDied();
                    lastToken = handle.fencingToken();
                    guarded++;
                    handle.unlock();
                }
                return rising;
            }));
        }
        for (Task<Boolean> worker : workers) {
            assertThat(worker.join()).isTrue();
        }
        assertThat(guarded).isEqualTo(4L * domain.rounds(5_000));
    }

    @Test
    void hasNoConditions() {
        assertThatThrownBy(lock::newCondition).isInstanceOf(UnsupportedOperationException.class);
    }
}
