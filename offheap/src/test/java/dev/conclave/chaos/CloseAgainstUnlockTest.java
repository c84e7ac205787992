package dev.conclave.chaos;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.FencedLock;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Stops one of {@code close()} and {@code unlock()} before each of its steps on the registers in turn, and runs the
 * other as far as it gets. Whichever ends last must leave the domain, and not while the lock is being released.
 */
@SuppressWarnings("LockNotBeforeTry")
class CloseAgainstUnlockTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Conclave other;

    @BeforeEach
    void createTheDomain() {
        other = sandbox.open(builder -> builder.members(2).names(4).decisions(0));
    }

    @Test
    void aMemberThatIsClosedAtAnyStepOfAnUnlockStaysUntilTheLockIsFree() throws Exception {
        int step = 1;
        while (closeDuringUnlock(new Race(step))) {
            step++;
        }
        assertThat(step).as("Steps of unlock()").isGreaterThan(5);
    }

    @Test
    void anUnlockAtAnyStepOfClosingCompletesIt() throws Exception {
        int step = 1;
        while (unlockDuringClose(new Race(step))) {
            step++;
        }
        assertThat(step).as("Steps of close()").isGreaterThan(1);
    }

    /** Returns false if the call had too few steps to be stopped. */
    private boolean closeDuringUnlock(Race race) throws Exception {
        Task<?> unlocking = race.stopInside(race.unlock);
        boolean stopped = race.stopped.isDone();
        Task<?> closing = inThread(Executors.callable(race.member::close));
        eventually().until(() -> closing.result().isDone() || keepsPolling(closing.thread()));
        if (stopped && isPinned(race.slot)) {
            assertThat(other.status().members())
                    .as("Members at step %d of unlock()", race.stopAt)
                    .hasSize(2);
        }
        race.finish(unlocking, closing);
        return stopped;
    }

    private boolean unlockDuringClose(Race race) throws Exception {
        CompletableFuture<Void> close = new CompletableFuture<>();
        Task<?> closing = race.stopInside(new Call(close, inThread(() -> {
            close.join();
            race.member.close();
            return null;
        })));
        boolean stopped = race.stopped.isDone();
        assertThat(other.lock("a").tryLock())
                .as("Another's try at step %d of close()", race.stopAt)
                .isFalse();
        Call unlock = race.unlock;
        unlock.go.complete(null);
        FencedLock lock = other.lock("a");
        assertThat(lock.tryLock(PATIENCE.toSeconds(), SECONDS))
                .as("Another's wait after an unlock at step %d of close()", race.stopAt)
                .isTrue();
        assertThat(lock.previousHolderDied()).isFalse();
        lock.unlock();
        eventually().until(() -> unlock.task.result().isDone() || isWaiting(unlock.task.thread()));
        race.finish(unlock.task, closing);
        return stopped;
    }

    private boolean isPinned(int slot) {
        return Inside.registers(other).read(Inside.gate(other, "a").entry().at() + TableLayout.PINS + slot) != 0;
    }

    /** One wait could be for something brief, after which it would go on. */
    private static boolean keepsPolling(Thread thread) {
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        return info != null && info.getWaitedCount() > 20;
    }

    private static boolean isWaiting(Thread thread) {
        return thread.getState() != Thread.State.RUNNABLE;
    }

    /** A thread that makes one call when {@code go} completes. */
    private record Call(CompletableFuture<Void> go, Task<?> task) {}

    /** A new member that leads, and has a thread that holds a lock. */
    private final class Race implements ConclaveObserver {
        final int stopAt;
        final Conclave member;
        final Call unlock;
        final CompletableFuture<Void> stopped = new CompletableFuture<>();
        final int slot;

        private final CompletableFuture<Void> resumed = new CompletableFuture<>();
        private final CompletableFuture<Long> token = new CompletableFuture<>();
        private volatile Thread watched;
        private int steps;

        Race(int stopAt) throws Exception {
            this.stopAt = stopAt;
            member =
                    sandbox.own(new WiredMember(sandbox.directory(), Backend.JDK, Bug.NONE).open(this::step, id -> {}));
            CompletableFuture<Void> go = new CompletableFuture<>();
            sandbox.own(() -> {
                go.complete(null);
                resumed.complete(null);
            });
            slot = member.member().slot();
            member.addObserver(this);
            assertThat(member.election("e").join().awaitLeadership(PATIENCE)).isTrue();
            unlock = new Call(go, inThread(() -> {
                FencedLock lock = member.lock("a");
                lock.lock();
                token.complete(lock.fencingToken());
                go.join();
                lock.unlock();
                return null;
            }));
            eventually().until(token::isDone);
        }

        Task<?> stopInside(Call call) {
            watched = call.task.thread();
            call.go.complete(null);
            eventually().until(() -> stopped.isDone() || call.task.result().isDone());
            return call.task;
        }

        private void step() {
            if (Thread.currentThread().equals(watched) && ++steps == stopAt) {
                stopped.complete(null);
                resumed.join();
            }
        }

        /** One more place to stop: the lock is free, and {@code unlock()} has yet to return. */
        @Override
        public void released(String lock, long heldNanos) {

            step();
        }

        void finish(Task<?> unlocking, Task<?> closing) throws Exception {
            resumed.complete(null);
            unlocking.join();
            closing.join();

            assertThat(other.status().members())
                    .as("Members after step %d", stopAt)
                    .containsExactly(other.member());
            assertThat(other.election("e").leader()).isEmpty();
            FencedLock lock = other.lock("a");
            assertThat(lock.tryLock()).isTrue();
            assertThat(lock.previousHolderDied()).isFalse();
            assertThat(lock.fencingToken()).isGreaterThan(token.join());
            lock.unlock();
        }
    }
}
