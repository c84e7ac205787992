package dev.conclave.contract;

import static dev.conclave.contract.HoldContract.await;
import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.Hold;
import dev.conclave.SynchronizerStatus;
import dev.conclave.SynchronizerStatus.ReadWriteLockState;
import dev.conclave.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Many readers or one writer. */
@SuppressWarnings("LockNotBeforeTry")
abstract class ReadWriteLockContract {
    private final Fixture domain;

    ReadWriteLockContract(Fixture domain) {
        this.domain = domain;
    }

    /** Tries on another thread, so that no reentry can help. */
    private static boolean isAvailable(Lock lock) throws Exception {
        return inThread(() -> {
                    boolean locked = lock.tryLock();
                    if (locked) {
                        lock.unlock();
                    }
                    return locked;
                })
                .join();
    }

    private static Task<Boolean> lockAndUnlockInThread(Lock lock) {
        return inThread(() -> {
            lock.lock();
            lock.unlock();
            return true;
        });
    }

    @Test
    void readersOfManyMembersShareItAndAWriterWaitsForTheLast() throws Exception {
        List<Conclave> members = new ArrayList<>();
        for (int i = 0; i < 10; i++) {
            members.add(domain.open());
            assertThat(members.get(i).readWriteLock("a").readLock().tryLock()).isTrue();
        }
        Conclave writer = domain.open();
        assertThat(isAvailable(members.get(0).readWriteLock("a").readLock())).isTrue();
        assertThat(isAvailable(members.get(0).readWriteLock("a").writeLock())).isFalse();
        assertThat(isAvailable(writer.lock("a"))).as("the plain lock").isTrue();
        CompletableFuture<Hold> writing = writer.readWriteLock("a").writeLock().holdAsync();
        ReadWriteLockState expected = new ReadWriteLockState(
                "a",
                Optional.empty(),
                Optional.of(writer.member()),
                members.stream().map(Conclave::member).toList(),
                false);
        eventually().until(() -> writer.synchronizers().readWriteLocks().equals(List.of(expected)));
        assertThat(isAvailable(members.get(0).readWriteLock("a").readLock())).isFalse();

        for (Conclave member : members) {
            assertThat(writing).isNotDone();
            Lock read = member.readWriteLock("a").readLock();
            assertThat(read.tryLock()).as("reentry past a waiting writer").isTrue();
            read.unlock();
            read.unlock();
        }

        try (Hold hold = await(writing)) {
            assertThat(hold.previousHolderDied()).isFalse();
            assertThat(domain.builder().inspectSynchronizers().readWriteLocks())
                    .containsExactly(new ReadWriteLockState(
                            "a", Optional.of(writer.member()), Optional.empty(), List.of(), false));
            assertThat(writer.status().leases()).isEmpty();
        }
        assertThat(writer.synchronizers()).isEqualTo(SynchronizerStatus.EMPTY);
    }

    @Test
    void aWriterReentersExcludesAllAndDowngrades() throws Exception {
        Conclave member = domain.open();
        FencedReadWriteLock mine = member.readWriteLock("a");
        FencedReadWriteLock theirs = domain.open().readWriteLock("a");
        assertThat(mine).isEqualTo(member.readWriteLock("a")).isNotEqualTo(theirs);
        mine.writeLock().lock();
        long token = mine.writeLock().fencingToken();
        assertThat(member.readWriteLock("a").writeLock().tryLock()).isTrue();
        assertThat(mine.writeLock().fencingToken()).isEqualTo(token);
        assertThatThrownBy(mine.writeLock()::hold).hasMessageContaining("wait for itself");
        mine.writeLock().unlock();
        mine.readLock().lock();
        for (FencedReadWriteLock lock : List.of(mine, theirs)) {
            assertThat(isAvailable(lock.readLock())).isFalse();
            assertThat(isAvailable(lock.writeLock())).isFalse();
        }

        mine.writeLock().unlock();

        assertThat(mine.isReadLockedByCurrentThread()).isTrue();
        for (FencedReadWriteLock lock : List.of(mine, theirs)) {
            assertThat(isAvailable(lock.readLock())).isTrue();
            assertThat(isAvailable(lock.writeLock())).isFalse();
        }
        mine.readLock().unlock();
        assertThat(theirs.writeLock().tryLock()).isTrue();
        assertThat(theirs.writeLock().fencingToken()).isGreaterThan(token);
        theirs.writeLock().unlock();
    }

    @Test
    void anUpgradeFailsAtOnceAndUnlockingNeedsTheLock() {
        FencedReadWriteLock lock = domain.open().readWriteLock("a");
        FencedLock write = lock.writeLock();
        lock.readLock().lock();
        for (ThrowingCallable upgrade : List.<ThrowingCallable>of(
                write::lock,
                write::tryLock,
                write::lockInterruptibly,
                write::hold,
                () -> write.tryHold(Duration.ZERO))) {
            assertThatThrownBy(upgrade)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("cannot upgrade");
        }
        lock.readLock().unlock();
        for (ThrowingCallable misuse : List.<ThrowingCallable>of(
                write::unlock, write::fencingToken, lock.readLock()::unlock, lock::previousWriterDied)) {
            assertThatThrownBy(misuse).isInstanceOf(IllegalMonitorStateException.class);
        }
    }

    @Test
    void aWriterThatGivesUpLetsReadersIn() throws Exception {
        FencedReadWriteLock theirs = domain.open().readWriteLock("a");
        Conclave member = domain.open();
        FencedReadWriteLock lock = member.readWriteLock("a");
        theirs.readLock().lock();
        assertThat(lock.writeLock().tryLock(5, MILLISECONDS)).isFalse();
        Task<Boolean> writer = inThread(() -> lock.writeLock().tryLock(PATIENCE.toMillis(), MILLISECONDS));
        eventually().until(() -> !isAvailable(theirs.readLock()));
        List<Task<Boolean>> readers = List.of(
                lockAndUnlockInThread(lock.readLock()).awaitBlocked(),
                lockAndUnlockInThread(theirs.readLock()).awaitBlocked());

        writer.thread().interrupt();

        assertThatThrownBy(writer::join).isInstanceOf(InterruptedException.class);
        for (Task<Boolean> reader : readers) {
            reader.join();
        }
        theirs.readLock().unlock();
    }

    @Test
    void aDeadReaderFreesItsPartAndIsNoDeadWriter() throws Exception {
        FencedLock write = domain.open().readWriteLock("a").writeLock();
        Victim reader = domain.victim();
        boolean reads =
                reader.call(member -> member.readWriteLock("a").readLock().tryLock());
        assertThat(reads).isTrue();
        assertThat(write.tryLock()).isFalse();
        CompletableFuture<Hold> writing = write.holdAsync();

        reader.die();

        try (Hold hold = await(writing)) {
            assertThat(hold.previousHolderDied()).isFalse();
        }
    }

    @Test
    void allLearnOfADeadWriterUntilAWriterHasUnlocked() throws Exception {
        Conclave member = domain.open(builder -> builder.names(3));
        FencedReadWriteLock lock = member.readWriteLock("a");
        Victim writer = domain.victim();
        long token = writer.call(it -> it.readWriteLock("a").writeLock().hold().fencingToken());
        assertThat(lock.readLock().tryLock()).isFalse();

        writer.die();

        for (int i = 0; i < 10; i++) {
            assertThat(lock.readLock().tryLock()).isTrue();
            assertThat(lock.previousWriterDied()).isTrue();
            lock.readLock().unlock();
            member.lock("other-" + i).hold().close();
        }
        assertThat(member.synchronizers().readWriteLocks())
                .containsExactly(new ReadWriteLockState("a", Optional.empty(), Optional.empty(), List.of(), true));
        lock.readLock().lock();
        assertThat(domain.open().readWriteLock("a").writeLock().tryLock(5, MILLISECONDS))
                .isFalse();
        lock.readLock().unlock();
        lock.writeLock().lock();
        assertThat(lock.previousWriterDied()).isTrue();
        assertThat(lock.writeLock().fencingToken()).isGreaterThan(token);
        lock.writeLock().unlock();
        lock.readLock().lock();
        assertThat(lock.previousWriterDied()).isFalse();
        lock.readLock().unlock();
    }

    @Test
    void aWriterThatDiesWaitingLetsReadersInAndIsNoDeadWriter() throws Exception {
        FencedReadWriteLock lock = domain.open().readWriteLock("a");
        lock.readLock().lock();
        Victim writer = domain.victim();
        writer.call(member -> member.readWriteLock("a").writeLock().holdAsync().isDone());
        eventually().until(() -> !isAvailable(lock.readLock()));
        Task<Boolean> reader = lockAndUnlockInThread(lock.readLock()).awaitBlocked();

        writer.die();

        reader.join();
        assertThat(lock.previousWriterDied()).isFalse();
        lock.readLock().unlock();
    }

    @ParameterizedTest(name = "busy writers: {0}, in the waiter''s own member: {1}")
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void neitherSideStarvesTheOther(boolean busyWriters, boolean sameMember) throws Exception {
        FencedReadWriteLock waiter = domain.open().readWriteLock("a");
        AtomicBoolean stop = new AtomicBoolean();
        AtomicInteger rounds = new AtomicInteger();
        List<Task<Object>> busy = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            FencedReadWriteLock lock = sameMember ? waiter : domain.open().readWriteLock("a");
            Lock side = busyWriters ? lock.writeLock() : lock.readLock();
            busy.add(inThread(() -> {
                while (!stop.get()) {
                    side.lock();
                    rounds.incrementAndGet();
                    LockSupport.parkNanos(2_000_000);
                    side.unlock();
                }
                return null;
            }));
        }
        try {
            Lock side = busyWriters ? waiter.readLock() : waiter.writeLock();
            for (int i = 0; i < 5; i++) {
                int before = rounds.get();
                eventually().until(() -> rounds.get() > before + 3);
                lockAndUnlockInThread(side).join();
            }
        } finally {
            stop.set(true);
        }
        for (Task<Object> task : busy) {
            task.join();
        }
    }

    @Test
    void noReaderMeetsAWriterWhileOtherNamesDisplaceTheirEntries() throws Exception {
        int writing = 1_000;
        AtomicInteger inside = new AtomicInteger();
        List<Task<Object>> users = new ArrayList<>();
        for (int m = 0; m < 2; m++) {
            Conclave member = domain.open(builder -> builder.names(12));
            for (int t = 0; t < 3; t++) {
                int writeEvery = 5 + 20 * t;
                FencedReadWriteLock lock = member.readWriteLock("a");
                users.add(inThread(() -> {
                    for (int round = 0; round < domain.rounds(1_500); round++) {
                        int weight = round % writeEvery == 0 ? writing : 1;
                        Lock side = weight == 1 ? lock.readLock() : lock.writeLock();
                        side.lock();
                        assertThat(inside.getAndAdd(weight)).isLessThan(weight == 1 ? writing : 1);
                        inside.addAndGet(-weight);
                        side.unlock();
                        if (round % 7 == 0) {
                            member.lock("other-" + round).hold().close();
                        }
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
    void idleNamesAreReclaimedAndAFullDomainLosesNothing() throws Exception {
        domain.assumeFixedTables();
        Conclave member = domain.open(builder -> builder.names(2));
        for (int i = 0; i < 30; i++) {
            lockAndUnlockInThread(member.readWriteLock("n" + i).readLock()).join();
            lockAndUnlockInThread(member.readWriteLock("n" + i).writeLock()).join();
        }
        assertThat(member.status().namesInUse()).isZero();
        FencedReadWriteLock lock = member.readWriteLock("a");
        lock.writeLock().lock();
        try (Hold other = member.lock("other").hold()) {
            assertThatThrownBy(lock.readLock()::lock).isInstanceOf(DomainFullException.class);
            assertThatThrownBy(member.readWriteLock("b").writeLock()::lock).isInstanceOf(DomainFullException.class);
            assertThat(other.isValid() && lock.writeLock().isHeldByCurrentThread())
                    .isTrue();
        }
        lock.readLock().lock();
        lock.writeLock().unlock();
        assertThat(member.status().namesInUse()).isOne();
        lock.readLock().unlock();
    }

    @Test
    void theLongestNamesAreToldApart() throws Exception {
        Conclave member = domain.open();
        Function<String, FencedReadWriteLock> endingIn = end -> member.readWriteLock("é".repeat(127) + end);
        endingIn.apply("a").readLock().lock();
        assertThat(isAvailable(endingIn.apply("a").writeLock())).isFalse();
        assertThat(isAvailable(endingIn.apply("b").writeLock())).isTrue();
        assertThat(member.synchronizers().readWriteLocks().get(0).name()).startsWith("é".repeat(110));
        endingIn.apply("a").readLock().unlock();
        assertThatThrownBy(() -> endingIn.apply("ab")).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> member.readWriteLock("")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aClosedMemberWakesItsWaitersAndStaysForItsReader() throws Exception {
        Conclave other = domain.open();
        Conclave member = domain.open();
        FencedReadWriteLock lock = member.readWriteLock("a");
        lock.readLock().lock();
        Task<Boolean> writer = lockAndUnlockInThread(lock.writeLock());
        eventually().until(() -> !isAvailable(lock.readLock()));
        Task<Boolean> reader = lockAndUnlockInThread(lock.readLock()).awaitBlocked();

        member.close();

        assertThatThrownBy(writer::join).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(reader::join).isInstanceOf(IllegalStateException.class);
        assertThat(isAvailable(other.readWriteLock("a").writeLock())).isFalse();
        lock.readLock().unlock();
        assertThat(other.status().members()).containsExactly(other.member());
        assertThat(isAvailable(other.readWriteLock("a").writeLock())).isTrue();
    }

    @Test
    void observersHearOfBothSidesButNotOfReentry() throws Exception {
        Conclave member = domain.open();
        List<String> heard = Heard.from(member);
        FencedReadWriteLock lock = member.readWriteLock("a");
        for (Lock side : List.of(lock.readLock(), lock.writeLock())) {
            side.lock();
            side.lock();
            assertThat(isAvailable(side.equals(lock.readLock()) ? lock.writeLock() : lock.readLock()))
                    .isFalse();
            side.unlock();
            side.unlock();
        }
        assertThat(heard)
                .containsExactly(
                        "granted READ_LOCK a",
                        "not granted WRITE_LOCK a",
                        "given back READ_LOCK a",
                        "granted WRITE_LOCK a",
                        "not granted READ_LOCK a",
                        "given back WRITE_LOCK a");
    }
}
