package dev.conclave.upgrade;

import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.Hold;
import dev.conclave.Permit;
import dev.conclave.SynchronizerStatus;
import dev.conclave.contract.ForkedVictim;
import dev.conclave.contract.Victim;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A JVM of the last release, which knows none of these objects, reclaims names beside them. */
@SuppressWarnings("LockNotBeforeTry")
class SynchronizersBesideTheReleaseIT {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Conclave member;
    private Conclave other;
    private Child release;

    @BeforeEach
    void start() throws Exception {
        Release.build();
        member = sandbox.open(builder -> builder.names(16));
        other = sandbox.open();
        release = sandbox.fork(
                List.of("-cp", Release.classPath()),
                Reclaimer.class,
                sandbox.directory().toString());
        assertThat(release.readLine()).endsWith("-0.1.0.jar");
    }

    private void reclaimAll() {
        assertThat(Integer.parseInt(release.ask("go"))).isPositive();
    }

    @Test
    void whatIsHeldStaysHeld() {
        Lock read = member.readWriteLock("read").readLock();
        read.lock();
        try (Hold writing = member.readWriteLock("written").writeLock().hold();
                Permit permit = member.semaphore("s", 1).hold()) {
            reclaimAll();

            assertThat(other.readWriteLock("read").writeLock().tryLock()).isFalse();
            assertThat(other.readWriteLock(writing.name()).readLock().tryLock()).isFalse();
            assertThat(other.semaphore(permit.name(), 1).tryHold(Duration.ZERO)).isEmpty();
            assertThatThrownBy(other.semaphore("s", 2)::hold).hasMessageContaining("in use with 1");
        }
        read.unlock();
    }

    @Test
    void whatTheDeadLeftIsKept() throws Exception {
        String directory = sandbox.directory().toString();
        Victim victim = new ForkedVictim(
                sandbox, List.of(), () -> Conclave.builder(Sandbox.DOMAIN).directory(Path.of(directory)));
        long[] tokens = victim.call(it -> {
            it.once("done").run(() -> {});
            inThread(() -> it.once("begun").run(() -> {
                while (true) {
                    LockSupport.park();
                }
            }));
            Sandbox.eventually().until(() -> it.synchronizers().onces().size() == 2);
            return new long[] {
                it.readWriteLock("rw").writeLock().hold().fencingToken(),
                it.semaphore("s", 1).hold().fencingToken()
            };
        });
        victim.die();
        // A joiner frees the dead member's slot, so that its pins keep nothing.
        sandbox.open();

        reclaimAll();

        assertThat(member.once("done").isDone()).isTrue();
        assertThat(member.once("begun")
                        .run(attempt -> assertThat(attempt.previousRunnerDied()).isTrue()))
                .isTrue();
        try (Hold writing = member.readWriteLock("rw").writeLock().hold();
                Permit permit = member.semaphore("s", 1).hold()) {
            assertThat(writing.previousHolderDied() && permit.previousHolderDied())
                    .isTrue();
            assertThat(writing.fencingToken()).isGreaterThan(tokens[0]);
            assertThat(permit.fencingToken()).isGreaterThan(tokens[1]);
        }
        assertThat(member.once("done").reset() && member.once("begun").reset()).isTrue();
        assertThat(member.synchronizers()).isEqualTo(SynchronizerStatus.EMPTY);
    }

    @Test
    void usersExcludeEachOtherWhileTheirEntriesComeAndGo() throws Exception {
        AtomicBoolean stop = new AtomicBoolean();
        AtomicInteger inside = new AtomicInteger();
        AtomicLongArray tokens = new AtomicLongArray(2);
        List<Task<Integer>> users = new ArrayList<>();
        for (Conclave user : List.of(member, other, sandbox.open())) {
            FencedReadWriteLock lock = user.readWriteLock("rw");
            users.add(inThread(() -> {
                int round = 0;
                for (; !stop.get(); round++) {
                    int weight = round % 3 == 0 ? 100 : 1;
                    Lock side = weight == 1 ? lock.readLock() : lock.writeLock();
                    side.lock();
                    assertThat(inside.getAndAdd(weight)).isLessThan(weight == 1 ? 100 : 1);
                    LockSupport.parkNanos(1_000);
                    inside.addAndGet(-weight);
                    side.unlock();
                    try (Permit permit = user.semaphore("s", 2).hold()) {
                        assertThat(tokens.getAndSet(permit.index(), -1)).isBetween(0L, permit.fencingToken() - 1);
                        LockSupport.parkNanos(1_000);
                        tokens.set(permit.index(), permit.fencingToken());
                    }
                }
                return round;
            }));
        }
        try {
            for (int i = 0; i < 500; i++) {
                reclaimAll();
            }
        } finally {
            stop.set(true);
        }
        for (Task<Integer> user : users) {
            assertThat(user.join()).isPositive();
        }
    }
}
