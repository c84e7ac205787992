package dev.conclave.contract;

import static dev.conclave.contract.HoldContract.await;
import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.DomainFullException;
import dev.conclave.FencedSemaphore;
import dev.conclave.Permit;
import dev.conclave.SynchronizerStatus;
import dev.conclave.SynchronizerStatus.SemaphoreState;
import dev.conclave.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** At most so many permits, each with its index. */
abstract class SemaphoreContract {
    private final Fixture domain;

    SemaphoreContract(Fixture domain) {
        this.domain = domain;
    }

    private static void awaitWaiting(Conclave member) {
        eventually()
                .until(() ->
                        member.synchronizers().semaphores().get(0).waiting().contains(member.member()));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 1024})
    void everyIndexIsGivenOnceAndAWaiterGetsWhicheverComesFree(int permits) throws Exception {
        List<FencedSemaphore> both =
                List.of(domain.open().semaphore("s", permits), domain.open().semaphore("s", permits));
        List<Permit> out = IntStream.range(0, permits)
                .mapToObj(i -> both.get(i % 2).hold())
                .toList();
        assertThat(out.stream().mapToInt(Permit::index).sorted().toArray())
                .isEqualTo(IntStream.range(0, permits).toArray());
        assertThat(both.get(0).tryHold(Duration.ZERO)).isEmpty();
        assertThat(both.get(1).tryHold(Duration.ofMillis(5))).isEmpty();
        Task<Permit> waiter = inThread(both.get(1)::hold).awaitBlocked();
        Permit last = out.get(permits - 1);

        last.close();

        try (Permit next = waiter.join()) {
            assertThat(next.index()).isEqualTo(last.index());
            assertThat(next.fencingToken()).isGreaterThan(last.fencingToken());
            assertThat(last.isValid()).isFalse();
            last.close();
            assertThat(both.get(0).tryHold(Duration.ZERO)).isEmpty();
        }
        out.forEach(Permit::close);
    }

    @Test
    void aDeadHoldersIndexIsGivenBeforeAnUnusedOne() throws Exception {
        domain.open();
        Victim victim = domain.victim();
        int index = victim.call(it -> it.semaphore("s", 3).hold().index());
        victim.die();

        try (Permit next = domain.open().semaphore("s", 3).hold()) {
            assertThat(next.index()).isEqualTo(index);
            assertThat(next.previousHolderDied()).isTrue();
        }
    }

    @Test
    void aDeadMembersPermitsReturnAndEachIndexTellsOfItOnce() throws Exception {
        Conclave member = domain.open();
        FencedSemaphore semaphore = member.semaphore("s", 3);
        Permit mine = semaphore.hold();
        Victim victim = domain.victim();
        long[] tokens = victim.call(it -> {
            long[] byIndex = new long[3];
            for (int i = 0; i < 2; i++) {
                Permit permit = it.semaphore("s", 3).hold();
                byIndex[permit.index()] = permit.fencingToken();
            }
            return byIndex;
        });
        CompletableFuture<Permit> waiting = semaphore.holdAsync();
        awaitWaiting(member);

        victim.die();

        Permit first = await(waiting);
        SemaphoreState state =
                domain.builder().inspectSynchronizers().semaphores().get(0);
        assertThat(state.permits()).isEqualTo(3);
        assertThat(state.waiting()).isEmpty();
        assertThat(state.held())
                .extracting(held -> held.holder().isPresent())
                .containsExactlyInAnyOrder(true, true, false);
        assertThat(member.status().locks()).isEmpty();
        for (Permit permit : List.of(first, semaphore.tryHold(Duration.ZERO).orElseThrow())) {
            assertThat(permit.previousHolderDied()).isTrue();
            assertThat(permit.fencingToken()).isGreaterThan(tokens[permit.index()]);
            permit.close();
        }
        try (mine;
                Permit again = semaphore.hold()) {
            assertThat(again.previousHolderDied()).isFalse();
        }
        assertThat(member.synchronizers()).isEqualTo(SynchronizerStatus.EMPTY);
    }

    @Test
    void anotherNumberIsRefusedWhileItIsInUseAndOnlyThen() throws Exception {
        Conclave member = domain.open();
        Conclave other = domain.open();
        try (Permit permit = member.semaphore("s", 3).hold()) {
            for (Conclave caller : List.of(member, other)) {
                assertThatThrownBy(caller.semaphore("s", 5)::hold)
                        .isInstanceOf(ConclaveException.class)
                        .hasMessageContainingAll("\"s\"", "3 permits", "names 5");
                assertThatThrownBy(() -> await(caller.semaphore("s", 2).holdAsync()))
                        .hasCauseInstanceOf(ConclaveException.class);
            }
            assertThat(permit.isValid()).isTrue();
        }
        other.semaphore("s", 5).hold().close();

        Victim victim = domain.victim();
        victim.call(it -> it.semaphore("s", 1).hold().index());
        assertThatThrownBy(() -> member.semaphore("s", 2).tryHold(Duration.ZERO))
                .isInstanceOf(ConclaveException.class);
        victim.die();
        try (Permit permit = member.semaphore("s", 2).tryHold(Duration.ZERO).orElseThrow()) {
            assertThat(permit.previousHolderDied()).isTrue();
        }
        for (int wrong : new int[] {0, -1, FencedSemaphore.MAX_PERMITS + 1}) {
            assertThatThrownBy(() -> member.semaphore("s", wrong)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void waitersAreServedInTurnAheadOfOneWhoComesStraightBack() throws Exception {
        FencedSemaphore holder = domain.open().semaphore("s", 1);
        Permit first = holder.hold();
        List<Integer> served = new CopyOnWriteArrayList<>();
        List<CompletableFuture<Void>> waiters = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            int number = i;
            Conclave member = domain.open();
            waiters.add(member.semaphore("s", 1).holdAsync().thenAccept(permit -> {
                served.add(number);
                permit.close();
            }));
            awaitWaiting(member);
        }
        long start = System.nanoTime();

        first.close();
        holder.hold().close();

        // A waiter that has had no processor for a quarter of a second counts as frozen, and loses its turn.
        boolean nobodyStalled = System.nanoTime() - start < 250_000_000;
        List<Integer> before = List.copyOf(served);
        for (CompletableFuture<Void> waiter : waiters) {
            await(waiter);
        }
        if (nobodyStalled) {
            assertThat(before).containsExactly(0, 1, 2);
        }
    }

    @Test
    void aWaiterThatDiesOrGivesUpHoldsNobodyUp() throws Exception {
        Conclave member = domain.open();
        FencedSemaphore semaphore = member.semaphore("s", 1);
        Permit permit = semaphore.hold();
        Victim victim = domain.victim();
        victim.call(it -> it.semaphore("s", 1).holdAsync().isDone());
        Conclave other = domain.open();
        CompletableFuture<Permit> cancelled = other.semaphore("s", 1).holdAsync();
        eventually()
                .until(() ->
                        member.synchronizers().semaphores().get(0).waiting().size() == 2);

        victim.die();
        assertThat(cancelled.cancel(false)).isTrue();

        eventually()
                .until(() ->
                        member.synchronizers().semaphores().get(0).waiting().isEmpty());
        permit.close();
        semaphore.tryHold(PATIENCE).orElseThrow().close();
    }

    @Test
    void threadsAndFuturesOfThreeMembersNeverShareAnIndex() throws Exception {
        AtomicLongArray state = new AtomicLongArray(3);
        List<Task<Object>> users = new ArrayList<>();
        for (int m = 0; m < 3; m++) {
            Conclave member = domain.open(builder -> builder.names(20));
            for (int t = 0; t < 3; t++) {
                boolean async = t == 0;
                users.add(inThread(() -> {
                    for (int round = 0; round < domain.rounds(150); round++) {
                        FencedSemaphore semaphore = member.semaphore("s", 3);
                        try (Permit permit = async ? await(semaphore.holdAsync()) : semaphore.hold()) {
                            // Negative while it is held.
                            assertThat(state.getAndSet(permit.index(), -1)).isBetween(0L, permit.fencingToken() - 1);
                            LockSupport.parkNanos(1_000);
                            state.set(permit.index(), permit.fencingToken());
                        }
                        member.lock("other-" + round).hold().close();
                    }
                    return null;
                }));
            }
        }
        for (Task<Object> user : users) {
            user.join();
        }
    }

    @Test
    void callersThatDisagreeNeverHoldPermitsTogether() throws Exception {
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger served = new AtomicInteger();
        List<Task<Object>> users = new ArrayList<>();
        for (Conclave member : List.of(domain.open(), domain.open())) {
            for (int permits = 2; permits <= 3; permits++) {
                FencedSemaphore semaphore = member.semaphore("s", permits);
                int weight = permits == 2 ? 1 : -1;
                users.add(inThread(() -> {
                    for (int round = 0; round < domain.rounds(500); round++) {
                        try (Permit permit = semaphore.hold()) {
                            assertThat(inside.getAndAdd(weight) * weight).isNotNegative();
                            assertThat(permit.index()).isLessThan(semaphore.permits());
                            served.incrementAndGet();
                            inside.addAndGet(-weight);
                        } catch (ConclaveException refused) {
                            assertThat(refused).hasMessageContaining("is in use with");
                        }
                    }
                    return null;
                }));
            }
        }
        for (Task<Object> user : users) {
            user.join();
        }
        assertThat(served).hasPositiveValue();
    }

    @Test
    void idleNamesAreReclaimedAndAFullDomainLosesNothing() {
        domain.assumeFixedTables();
        Conclave member = domain.open(builder -> builder.names(2));
        for (int i = 0; i < 30; i++) {
            member.semaphore("n" + i, 1 + i).hold().close();
        }
        FencedSemaphore semaphore = member.semaphore("s", 2);
        try (Permit permit = semaphore.hold()) {
            assertThat(member.status().namesInUse()).isEqualTo(2);
            assertThatThrownBy(semaphore::hold).isInstanceOf(DomainFullException.class);
            assertThat(permit.isValid()).isTrue();
        }
        assertThat(member.status().namesInUse()).isZero();
        member.semaphore("s", 7).hold().close();
    }

    @Test
    void aClosedMemberWakesItsWaitersAndStaysForItsPermit() {
        Conclave other = domain.open();
        Conclave member = domain.open();
        List<String> heard = Heard.from(member);
        FencedSemaphore semaphore = member.semaphore("s", 1);
        Permit permit = semaphore.hold();
        assertThat(semaphore.tryHold(Duration.ZERO)).isEqualTo(Optional.empty());
        List<Task<Permit>> waiters = List.of(
                inThread(semaphore::hold).awaitBlocked(),
                inThread(semaphore::hold).awaitBlocked());

        member.close();

        waiters.forEach(waiter -> assertThatThrownBy(waiter::join).isInstanceOf(IllegalStateException.class));
        assertThat(other.semaphore("s", 1).tryHold(Duration.ZERO)).isEmpty();
        permit.close();
        assertThat(other.status().members()).containsExactly(other.member());
        assertThat(heard).containsExactly("granted SEMAPHORE s", "not granted SEMAPHORE s", "given back SEMAPHORE s");
    }
}
