package dev.conclave.host;

import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.offheap.members.Slots;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Task;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A live holder keeps its lock, whatever it does and wherever it runs, and a dead one loses it. */
class LiveHolderTest extends Host {
    private static final List<String> HABITS =
            List.of("second-copy", "sibling", "interrupt-storm", "interrupted status", "forget", "back-up");

    /** Each habit is tried running and frozen, on top of all those before it, so every pair of them occurs. */
    @ParameterizedTest(name = "in another PID namespace: {0}")
    @ValueSource(booleans = {false, true})
    void keepsItsLockThroughEveryHabitUntilItIsKilled(boolean contained) throws Exception {
        Remote holder = contained ? startUnder(container()) : start();
        long token = holder.hold();
        Conclave rival = open();
        for (String habit : HABITS) {
            holder.run(habit);
            assertKept(rival, habit);
            holder.freeze();
            assertKept(rival, habit + ", frozen");
            holder.thaw();
        }
        assertLostAtDeath(holder, token, rival);
    }

    @ParameterizedTest(name = "in another PID namespace: {0}")
    @ValueSource(booleans = {false, true})
    void keepsItsLockWhenFrozenAfterReadingItsOwnFiles(boolean contained) throws Exception {
        Remote holder = contained ? startUnder(container()) : start();
        long token = holder.hold();
        freezeWithoutItsByte(holder);
        Conclave rival = open();

        // Each try knocks on the holder's socket, so these overflow its backlog.
        for (int i = 0; i < 1500; i++) {
            assertThat(rival.lock(Puppet.NAME).tryLock()).isFalse();
        }
        assertKept(rival, "with a full backlog");
        assertLostAtDeath(holder, token, rival);
    }

    @Test
    void containersThatCannotSeeEachOtherAndShareOnePidTellLifeFromDeath() {
        Remote holder = startUnder(container());
        Remote rival = startUnder(container());
        long token = holder.hold();
        freezeWithoutItsByte(holder);

        rival.run("open");
        assertThat(rival.run("try")).isEqualTo("false");
        assertThat(sandbox.builder().inspect().members()).hasSize(2).allMatch(member -> member.pid() == 1);

        holder.kill();
        assertThat(rival.number("lock")).isGreaterThan(token);
        assertThat(rival.run("died")).isEqualTo("true");
    }

    @Test
    void keepsItsLockAndItsHeartbeatWhenItRunsOutOfDescriptors() throws Exception {
        Remote holder = startUnder(List.of("sh", "-c", "ulimit -n 128; exec \"$@\"", "sh"), "-XX:-UseContainerSupport");
        holder.run("open lease 50 " + SMALL);
        long token = holder.number("lock");
        Conclave rival = open();
        Slots slots = Inside.slots(rival);
        // It could not load the classes of its first heartbeat later.
        eventually().until(() -> slots.heartbeat(0) > 1);
        holder.run("exhaust");

        // The rival now connects, and the holder cannot accept.
        assertKept(rival, "out of descriptors");
        long heartbeat = slots.heartbeat(0);
        eventually().until(() -> slots.heartbeat(0) > heartbeat + 20);

        assertLostAtDeath(holder, token, rival);
    }

    @Test
    void locksItsByteAgainAfterLosingIt() {
        Remote holder = start();
        holder.hold();
        holder.run("second-copy");

        eventually().until(this::isAnyByteLocked);
    }

    @Test
    void losesItsLockAtDeathAlthoughItsChildLivesOn() throws Exception {
        Remote holder = start();
        long token = holder.hold();
        ProcessHandle orphan = ProcessHandle.of(holder.number("spawn")).orElseThrow();
        sandbox.own(orphan::destroyForcibly);

        assertLostAtDeath(holder, token, open());
        assertThat(orphan.isAlive()).isTrue();
    }

    @Test
    void losesItsLockAtDeathAlthoughNobodyReapsIt() throws Exception {
        // The shell becomes a sleep, which never waits for the JVM that it has inherited.
        Remote holder = startUnder(List.of("sh", "-c", "exec 3<&0; \"$@\" <&3 & exec sleep 600", "sh"));
        holder.hold();
        ProcessHandle jvm = holder.jvm();
        FencedLock lock = open().lock(Puppet.NAME);

        jvm.destroyForcibly();

        eventually().until(lock::tryLock);
        assertThat(lock.previousHolderDied()).isTrue();
        assertThat(Path.of("/proc/" + jvm.pid())).exists();
        lock.unlock();
    }

    @Test
    void createsLocksAndClosesOnAnInterruptedThreadAndKeepsItsFlag() {
        Remote member = start();

        member.run("interrupted open " + SMALL);
        assertThat(member.run("interrupted try")).isEqualTo("true");
        Conclave rival = open();
        assertThat(rival.lock(Puppet.NAME).tryLock()).isFalse();
        member.run("interrupted unlock");
        member.run("interrupted join");
        member.run("interrupted close");

        assertThat(rival.status().members()).containsExactly(rival.member());
    }

    /** Asks in each way that could evict the holder: a try, a wait, a newcomer's joining and an onlooker. */
    private void assertKept(Conclave rival, String when) throws InterruptedException {
        assertThat(rival.lock(Puppet.NAME).tryLock()).as(when).isFalse();
        assertThat(rival.lock(Puppet.NAME).tryLock(20, MILLISECONDS)).as(when).isFalse();
        try (Conclave newcomer = sandbox.builder().open()) {
            assertThat(newcomer.lock(Puppet.NAME).tryLock()).as(when).isFalse();
        }
        assertThat(sandbox.builder().inspect().locks())
                .as(when)
                .singleElement()
                .matches(lock -> lock.holder().isPresent());
    }

    private static void assertLostAtDeath(Remote holder, long token, Conclave rival) throws Exception {
        FencedLock lock = rival.lock(Puppet.NAME);
        Task<Long> waiter = inThread(() -> {
                    lock.lock();
                    try {
                        assertThat(lock.previousHolderDied()).isTrue();
                        return lock.fencingToken();
                    } finally {
                        lock.unlock();
                    }
                })
                .awaitBlocked();
        holder.kill();
        assertThat(waiter.join()).isGreaterThan(token);
    }
}
