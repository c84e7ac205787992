package dev.conclave.contract;

import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.Once;
import dev.conclave.Once.Outcome;
import dev.conclave.SynchronizerStatus.OnceState;
import dev.conclave.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** A task that succeeds once. */
abstract class OnceContract {
    private final Fixture domain;
    private final List<String> ran = new CopyOnWriteArrayList<>();
    private final Semaphore mayFinish = new Semaphore(0);

    OnceContract(Fixture domain) {
        this.domain = domain;
    }

    /** Returns once the task is running. It ends when it may. */
    private Task<Boolean> startRunning(Once once, Runnable ending) {
        Task<Boolean> runner = inThread(() -> once.run(() -> {
            ran.add("first");
            mayFinish.acquireUninterruptibly();
            ending.run();
        }));
        eventually().until(() -> !ran.isEmpty());
        return runner;
    }

    @Test
    void oneCallerRunsAndTheOthersReturnWhenItHasSucceeded() throws Exception {
        Conclave member = domain.open();
        Conclave other = domain.open();
        Task<Boolean> runner = startRunning(member.once("o"), () -> ran.add("finished"));
        List<Task<Boolean>> waiters = new ArrayList<>();
        for (Conclave caller : List.of(member, other, other)) {
            Once once = caller.once("o");
            assertThat(once.isDone()).isFalse();
            assertThat(once.tryRun(Duration.ofMillis(5), () -> ran.add("late"))).isEqualTo(Outcome.TIMED_OUT);
            waiters.add(inThread(() -> once.run(() -> ran.add("second")) || !ran.contains("finished"))
                    .awaitBlocked());
        }
        assertThat(other.synchronizers().onces())
                .containsExactly(new OnceState("o", false, Optional.of(member.member())));

        mayFinish.release();

        assertThat(runner.join()).isTrue();
        for (Task<Boolean> waiter : waiters) {
            assertThat(waiter.join()).as("ran, or returned too early").isFalse();
        }
        assertThat(other.once("o").tryRun(Duration.ZERO, () -> ran.add("late"))).isEqualTo(Outcome.ALREADY_DONE);
        assertThat(ran).containsExactly("first", "finished");
        assertThat(domain.builder().inspectSynchronizers().onces())
                .containsExactly(new OnceState("o", true, Optional.empty()));
    }

    @Test
    void whenTheRunnerThrowsTheNextCallerRuns() throws Exception {
        Task<Boolean> runner = startRunning(domain.open().once("o"), () -> {
            throw new ArithmeticException();
        });
        Once once = domain.open().once("o");
        Task<Boolean> next = inThread(() -> once.run(attempt -> ran.add("death: " + attempt.previousRunnerDied())))
                .awaitBlocked();

        mayFinish.release();

        assertThatThrownBy(runner::join).isInstanceOf(ArithmeticException.class);
        assertThat(next.join()).isTrue();
        assertThat(ran).containsExactly("first", "death: false");
    }

    @Test
    void whenTheRunnerDiesEachNextIsToldUntilOneSucceeds() throws Exception {
        Conclave member = domain.open(builder -> builder.names(2));
        List<String> heard = Heard.from(member);
        Victim victim = domain.victim();
        long token = victim.call(it -> {
            CompletableFuture<Long> begun = new CompletableFuture<>();
            inThread(() -> it.once("o").run(attempt -> {
                begun.complete(attempt.fencingToken());
                while (attempt.isValid()) {
                    LockSupport.parkNanos(1_000_000);
                }
            }));
            return begun.join();
        });

        victim.die();

        for (int i = 0; i < 10; i++) {
            member.lock("other-" + i).hold().close();
        }
        assertThat(member.synchronizers().onces()).containsExactly(new OnceState("o", false, Optional.empty()));
        assertThatThrownBy(() -> member.once("o").run(() -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        Outcome outcome = member.once("o").tryRun(Duration.ZERO, attempt -> {
            assertThat(attempt.previousRunnerDied()).isTrue();
            assertThat(attempt.fencingToken()).isGreaterThan(token);
        });
        assertThat(outcome).isEqualTo(Outcome.RAN_HERE);
        assertThat(heard)
                .containsExactly(
                        "granted ONCE o after a death",
                        "given back ONCE o",
                        "granted ONCE o after a death",
                        "given back ONCE o");
    }

    @Test
    void doneOutlastsItsRunnerAndKeepsItsNameUntilReset() throws Exception {
        domain.assumeFixedTables();
        Conclave member = domain.open(builder -> builder.names(1));
        Once once = member.once("o");
        Victim victim = domain.victim();
        boolean ranThere = victim.call(it -> it.once("o").run(() -> {}));
        victim.die();

        assertThat(ranThere && once.isDone()).isTrue();
        assertThatThrownBy(() -> member.once("p").run(() -> ran.add("p"))).isInstanceOf(DomainFullException.class);
        assertThat(member.once("p").reset()).isFalse();
        assertThat(once.run(() -> ran.add("again"))).isFalse();

        assertThat(once.reset()).isTrue();

        assertThat(once.isDone() || once.reset()).isFalse();
        member.lock("other").hold().close();
        assertThat(once.run(attempt -> ran.add("death: " + attempt.previousRunnerDied())))
                .isTrue();
        assertThat(ran).containsExactly("death: false");
    }

    @Test
    void aTaskCannotWaitForItselfAndAnInterruptEndsAWait() throws Exception {
        Conclave member = domain.open();
        Once once = member.once("o");
        Task<Boolean> runner = startRunning(once, () -> {
            assertThatThrownBy(() -> member.once("o").run(() -> {})).hasMessageContaining("wait for itself");
            assertThatThrownBy(once::reset).isInstanceOf(IllegalStateException.class);
        });
        Task<Boolean> waiter = inThread(() -> once.run(() -> {})).awaitBlocked();

        waiter.thread().interrupt();

        assertThatThrownBy(waiter::join).isInstanceOf(CancellationException.class);
        mayFinish.release();
        assertThat(runner.join()).isTrue();
    }

    @Test
    void aClosedMemberStaysUntilItsTaskIsDone() throws Exception {
        Conclave other = domain.open();
        Conclave member = domain.open();
        Task<Boolean> runner = startRunning(member.once("o"), () -> {});

        member.close();

        assertThat(other.once("o").tryRun(Duration.ZERO, () -> {})).isEqualTo(Outcome.TIMED_OUT);
        mayFinish.release();
        assertThat(runner.join()).isTrue();
        assertThat(other.once("o").isDone()).isTrue();
        assertThat(other.status().members()).containsExactly(other.member());
    }
}
