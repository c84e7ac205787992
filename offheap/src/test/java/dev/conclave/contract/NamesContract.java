package dev.conclave.contract;

import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.FencedLock;
import dev.conclave.testing.Child;
import dev.conclave.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;

@SuppressWarnings("LockNotBeforeTry")
abstract class NamesContract {
    private final Fixture domain;

    NamesContract(Fixture domain) {
        this.domain = domain;
    }

    private static long tokenOf(FencedLock lock) {
        lock.lock();
        try {
            return lock.fencingToken();
        } finally {
            lock.unlock();
        }
    }

    @Test
    void namesThatLookAlikeAreDifferentLocks() {
        List<String> names = List.of(
                "a",
                "A",
                "a ",
                "a\0",
                "\0",
                "?",
                ".",
                "..",
                "/",
                "%2f",
                "%2F",
                "a/",
                "a/0",
                "a/.",
                "../a",
                "\u00e9",
                "e\u0301",
                "Aa",
                "BB",
                "😀",
                "x".repeat(255),
                "x".repeat(254) + "y",
                "€".repeat(85));
        Conclave member = domain.open();
        Conclave other = domain.open();
        for (String name : names) {
            assertThat(other.lock(name).tryLock()).as(name).isTrue();
            other.lock(name).unlock();
            member.lock(name).lock();
        }
        assertThat(other.status().locks()).extracting(HeldLock::name).containsExactlyInAnyOrderElementsOf(names);
        names.forEach(name -> member.lock(name).unlock());
    }

    @Test
    void eachKindOfObjectHasItsOwnNames() throws Exception {
        Conclave member = domain.open();
        member.lock("x").lock();
        Conclave other = domain.open();
        assertThat(other.election("x").join().awaitLeadership(Child.PATIENCE)).isTrue();
        assertThat(other.lease("x").tryAcquire(Duration.ofHours(1))).isPresent();
        assertThat(other.testAndSet("x").testAndSet()).isFalse();
        member.lock("x").unlock();
    }

    @Test
    void emptyLongAndMalformedNamesAreRefused() {
        Conclave member = domain.open();
        for (String name : List.of("", "x".repeat(256), "€".repeat(86), "a\ud83d", "\ude00a")) {
            assertThatIllegalArgumentException().isThrownBy(() -> member.lock(name));
            assertThatIllegalArgumentException().isThrownBy(() -> member.election(name));
        }
    }

    @Test
    void controlCharactersStayTextInMessages() {
        assertThatThrownBy(domain.open().lock("a\n\033[2J\u202e")::unlock)
                .hasMessageContaining("\"a\\u000a\\u001b[2J\\u202e\"");
    }

    @Test
    void aHandleOutlivesTheReclaimingOfItsName() {
        domain.assumeFixedTables();
        Conclave member = domain.open(builder -> builder.names(2));
        FencedLock kept = member.lock("kept");
        long previous = 0;
        for (int round = 0; round < 10; round++) {
            for (int i = 0; i < 5; i++) {
                long token = tokenOf(kept);
                assertThat(token).isGreaterThan(previous);
                previous = token;
            }
            FencedLock first = member.lock("first-" + round);
            FencedLock second = member.lock("second-" + round);
            first.lock();
            second.lock();
            assertThat(kept.isHeldByCurrentThread()).isFalse();
            assertThatThrownBy(kept::tryLock)
                    .isInstanceOf(DomainFullException.class)
                    .hasMessageContaining("\"names\"");
            first.unlock();
            second.unlock();
        }
    }

    @Test
    void threadsOfTwoMembersStayExclusiveWhileNamesAreReclaimedUnderThem() throws Exception {
        int names = 12;
        AtomicIntegerArray inside = new AtomicIntegerArray(names);
        long[] lastTokens = new long[names];
        List<Task<Integer>> workers = new ArrayList<>();
        for (int m = 0; m < 2; m++) {
            Conclave member = domain.open(builder -> builder.names(8));
            List<FencedLock> handles = new ArrayList<>();
            for (int name = 0; name < names; name++) {
                handles.add(member.lock("n" + name));
            }
            for (int t = 0; t < 2; t++) {
                SplittableRandom random = new SplittableRandom(workers.size());
                workers.add(inThread(() -> {
                    int faults = 0;
                    for (int i = 0; i < domain.rounds(50_000); i++) {
                        int name = random.nextInt(names);
                        FencedLock lock = handles.get(name);
                        lock.lock();
                        faults += inside.incrementAndGet(name) == 1 && lock.fencingToken() > lastTokens[name] ? 0 : 1;
                        lastTokens[name] = lock.fencingToken();
                        inside.decrementAndGet(name);
                        lock.unlock();
                    }
                    return faults;
                }));
            }
        }
        for (Task<Integer> worker : workers) {
            assertThat(worker.join()).isZero();
        }
    }
}
