package dev.conclave.contract;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.DomainFullException;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.WinPath;
import dev.conclave.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lock that an object holds. */
@SuppressWarnings("LockNotBeforeTry")
abstract class HoldContract {
    private final Fixture domain;

    HoldContract(Fixture domain) {
        this.domain = domain;
    }

    static <T> T await(Future<T> future) throws Exception {
        return future.get(PATIENCE.toMillis(), MILLISECONDS);
    }

    @Test
    void excludesThreadsAndHoldsOfAnyMemberUntilAnyThreadClosesIt() throws Exception {
        FencedLock lock = domain.open().lock("a");
        FencedLock theirs = domain.open().lock("a");
        Hold hold = lock.hold();
        assertThat(hold.name()).isEqualTo("a");
        assertThat(hold.isValid()).isTrue();
        assertThat(lock.isHeldByCurrentThread()).isFalse();
        assertThatThrownBy(lock::unlock).isInstanceOf(IllegalMonitorStateException.class);
        for (FencedLock rival : List.of(lock, theirs)) {
            assertThat(rival.tryLock()).isFalse();
            assertThat(rival.tryHold(Duration.ZERO)).isEmpty();
            assertThat(rival.tryHold(Duration.ofMillis(5))).isEmpty();
        }

        inThread(() -> {
                    hold.close();
                    return null;
                })
                .join();

        assertThat(hold.isValid()).isFalse();
        try (Hold next = lock.tryHold(Duration.ofSeconds(Long.MAX_VALUE)).orElseThrow()) {
            assertThat(next.fencingToken()).isGreaterThan(hold.fencingToken());
            hold.close();
            assertThat(theirs.tryLock()).as("after a second close").isFalse();
        }
    }

    @Test
    void aThreadThatHasLockedCannotWaitForAHoldButItsFutureCan() throws Exception {
        Conclave member = domain.open();
        FencedLock lock = member.lock("a");
        for (int warmUp = 0; warmUp < 100; warmUp++) {
            lock.lock();
            lock.unlock();
        }
        lock.lock();
        assertThatThrownBy(member.lock("a")::hold).hasMessageContaining("wait for itself");
        assertThatThrownBy(() -> lock.tryHold(PATIENCE)).isInstanceOf(IllegalStateException.class);
        assertThat(lock.tryHold(Duration.ZERO)).isEmpty();
        CompletableFuture<Hold> later = lock.holdAsync();
        assertThatThrownBy(() -> later.get(20, MILLISECONDS)).isInstanceOf(TimeoutException.class);

        lock.unlock();

        await(later).close();
    }

    @Test
    void anInterruptEndsTheWaitAndIsKept() throws Exception {
        FencedLock lock = domain.open().lock("a");
        Hold hold = domain.open().lock("a").hold();
        Task<Boolean> waiter = inThread(() -> {
                    assertThatThrownBy(lock::hold).isInstanceOf(CancellationException.class);
                    return Thread.interrupted();
                })
                .awaitBlocked();

        waiter.thread().interrupt();

        assertThat(waiter.join()).isTrue();
        hold.close();
        lock.hold().close();
    }

    @Test
    void aFutureFollowsADeadHolderAndIsTold() throws Exception {
        FencedLock lock = domain.open().lock("a");
        Victim holder = domain.victim();
        long token = holder.call(member -> member.lock("a").hold().fencingToken());
        CompletableFuture<Hold> later = lock.holdAsync();

        holder.die();

        try (Hold hold = await(later)) {
            assertThat(hold.previousHolderDied()).isTrue();
            assertThat(hold.fencingToken()).isGreaterThan(token);
        }
        try (Hold hold = lock.hold()) {
            assertThat(hold.previousHolderDied()).isFalse();
        }
    }

    @ParameterizedTest(name = "on {0} names")
    @ValueSource(ints = {1, 100})
    void twoThousandFuturesNeedFewThreadsAndNoDeepStack(int names) throws Exception {
        Conclave member = domain.open();
        Conclave other = domain.open();
        List<Hold> obstacles = new ArrayList<>();
        for (int name = 0; name < names; name++) {
            obstacles.add(other.lock("n" + name).hold());
        }
        int threadsBefore = Thread.activeCount();
        Set<Thread> completers = ConcurrentHashMap.newKeySet();
        Set<String> held = ConcurrentHashMap.newKeySet();
        List<CompletableFuture<Integer>> depths = new ArrayList<>();
        for (int i = 0; i < 2_000; i++) {
            depths.add(member.lock("n" + i % names).holdAsync().thenApply(hold -> {
                try (hold) {
                    assertThat(held.add(hold.name())).isTrue();
                    completers.add(Thread.currentThread());
                    held.remove(hold.name());
                }
                return new Throwable().getStackTrace().length;
            }));
        }
        assertThat(Thread.activeCount()).isLessThan(threadsBefore + 8);

        obstacles.forEach(Hold::close);

        // Not by joining, which would lend this thread to the continuations.
        eventually().until(() -> depths.stream().allMatch(Future::isDone));
        assertThat(depths).allSatisfy(depth -> assertThat(depth.join()).isLessThan(50));
        assertThat(completers).hasSizeLessThan(8).noneMatch(it -> it.getName().contains("agent"));
    }

    @Test
    void aFutureThatIsCancelledOrTimesOutLeavesNothingHeld() throws Exception {
        FencedLock lock = domain.open().lock("a");
        FencedLock theirs = domain.open().lock("a");
        Hold hold = theirs.hold();
        assertThatThrownBy(() -> await(lock.holdAsync().orTimeout(5, MILLISECONDS)))
                .hasCauseInstanceOf(TimeoutException.class);
        assertThat(lock.holdAsync().cancel(false)).isTrue();
        hold.close();

        for (int round = 0; round < 300; round++) {
            CompletableFuture<Hold> racing = lock.holdAsync();
            LockSupport.parkNanos(round % 30 * 5_000L);
            if (!racing.cancel(false)) {
                racing.join().close();
            }
            theirs.tryHold(PATIENCE).orElseThrow().close();
        }
    }

    @Test
    void threadsHoldsAndFuturesOfTwoMembersTakeTurns() throws Exception {
        AtomicInteger inside = new AtomicInteger();
        List<Long> tokens = new CopyOnWriteArrayList<>();
        List<Task<Object>> users = new ArrayList<>();
        for (Conclave member : List.of(domain.open(), domain.open())) {
            for (int way = 0; way < 3; way++) {
                int chosen = way;
                FencedLock lock = member.lock("a");
                users.add(inThread(() -> {
                    for (int round = 0; round < 60; round++) {
                        Hold hold = chosen == 0 ? null : chosen == 1 ? lock.hold() : await(lock.holdAsync());
                        if (hold == null) {
                            lock.lock();
                        }
                        assertThat(inside.incrementAndGet()).isOne();
                        tokens.add(hold == null ? lock.fencingToken() : hold.fencingToken());
                        LockSupport.parkNanos(1_000);
                        inside.decrementAndGet();
                        Runnable release = hold == null ? lock::unlock : hold::close;
                        release.run();
                    }
                    return null;
                }));
            }
        }
        for (Task<Object> user : users) {
            user.join();
        }
        assertThat(tokens).hasSize(360).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void closingTheMemberFailsItsFuturesAndKeepsItsHolds() throws Exception {
        Conclave member = domain.open();
        Conclave other = domain.open();
        FencedLock lock = member.lock("a");
        Hold hold = lock.hold();
        Hold obstacle = other.lock("b").hold();
        List<CompletableFuture<Hold>> pending = new ArrayList<>(
                List.of(lock.holdAsync(), lock.holdAsync(), member.lock("b").holdAsync()));

        member.close();

        pending.add(lock.holdAsync());
        for (CompletableFuture<Hold> future : pending) {
            assertThatThrownBy(() -> await(future)).hasCauseInstanceOf(IllegalStateException.class);
        }
        assertThat(hold.isValid()).isTrue();
        assertThat(other.lock("a").tryLock()).isFalse();
        hold.close();
        obstacle.close();
        assertThat(other.status().members()).containsExactly(other.member());
        assertThat(other.status().locks()).isEmpty();
    }

    @Test
    void aFullDomainFailsTheFuture() {
        domain.assumeFixedTables();
        Conclave member = domain.open(builder -> builder.names(1));
        try (Hold hold = member.lock("a").hold()) {
            assertThatThrownBy(() -> await(member.lock("b").holdAsync()))
                    .isInstanceOf(ExecutionException.class)
                    .hasCauseInstanceOf(DomainFullException.class);
            assertThat(hold.isValid()).isTrue();
        }
        member.lock("b").hold().close();
    }

    @Test
    void aFutureGoesOnWhenAnotherIsGivenTheEntryThatItWaitedAt() throws Exception {
        domain.assumeFixedTables();
        Conclave member = domain.open(builder -> builder.names(1));
        FencedLock theirs = domain.open().lock("a");
        for (int round = 0; round < 100; round++) {
            Hold obstacle = theirs.hold();
            CompletableFuture<Hold> waiting = member.lock("a").holdAsync();
            LockSupport.parkNanos(500_000);
            obstacle.close();
            List<CompletableFuture<Void>> both = Stream.of(member.lock("b").holdAsync(), waiting)
                    .map(future -> future.thenAccept(Hold::close))
                    .toList();
            for (CompletableFuture<Void> future : both) {
                Throwable outcome = await(future.handle((unused, failure) -> failure));
                assertThat(outcome)
                        .satisfiesAnyOf(
                                failure -> assertThat(failure).isNull(),
                                failure -> assertThat(failure).hasCauseInstanceOf(DomainFullException.class));
            }
        }
    }

    @Test
    void observersHearOfItAsOfTheLock() throws Exception {
        Conclave member = domain.open();
        List<String> heard = new CopyOnWriteArrayList<>();
        member.addObserver(new ConclaveObserver() {
            @Override
            public void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {
                heard.add("acquired " + lock);
            }

            @Override
            public void released(String lock, long heldNanos) {
                heard.add("released " + lock);
            }

            @Override
            public void timedOut(String lock) {
                heard.add("timed out " + lock);
            }
        });

        Hold hold = await(member.lock("a").holdAsync());
        assertThat(member.lock("a").tryHold(Duration.ZERO)).isEmpty();
        hold.close();
        hold.close();

        assertThat(heard).containsExactly("acquired a", "timed out a", "released a");
    }
}
