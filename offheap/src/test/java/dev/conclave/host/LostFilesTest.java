package dev.conclave.host;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.FencedLock;
import dev.conclave.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A domain's files are deleted, replaced, moved or overwritten while a member holds a lock in them. */
class LostFilesTest extends Host {
    private static final String LOST = "deleted or replaced";

    /** Every way to keep, delete or replace each of the three files, and ways to lose their directory. */
    private static List<String> mishaps() {
        List<String> mishaps = List.of("cd $D");
        for (String file : List.of("test.registers", "test.members", "*.sock")) {
            List<String> fates = List.of("", "; rm " + file, "; cp -a %1$s copy; mv copy %1$s".formatted(file));
            mishaps = mishaps.stream()
                    .flatMap(before -> fates.stream().map(fate -> before + fate))
                    .toList();
        }
        return Stream.concat(
                        mishaps.stream().skip(1),
                        Stream.of("rm -r $D", "mv $D $D.old", "cp -a $D $D.new; rm -r $D; mv $D.new $D"))
                .toList();
    }

    /** One process holds a lock in many domains, and each domain has a different mishap while it is frozen. */
    @ParameterizedTest(name = "in another PID namespace: {0}")
    @ValueSource(booleans = {false, true})
    void noMishapLetsANewcomerTakeTheLockOfAFrozenHolder(boolean contained) throws IOException {
        Remote holder = contained ? startUnder(container()) : start();
        List<String> mishaps = mishaps();
        List<Long> tokens = holdInEach(holder, mishaps.size());
        holder.freeze();
        befall(mishaps);

        for (int i = 0; i < mishaps.size(); i++) {
            // Twice, since the first newcomer may create files that mislead the second.
            assertRefused(builder(i), mishaps.get(i)).hasMessageContaining(LOST);
            assertRefused(builder(i), mishaps.get(i)).hasMessageContaining(LOST);
        }

        holder.kill();
        for (int i = 0; i < mishaps.size(); i++) {
            if (contained && isDeathUnprovable(mishaps.get(i))) {
                assertRefused(builder(i), mishaps.get(i)).hasMessageContaining("delete the domain's remaining");
                shell("rm -r " + i);
            }
            try (Conclave newcomer = builder(i).open()) {
                FencedLock lock = newcomer.lock(Puppet.NAME);
                assertThat(lock.tryLock()).as(mishaps.get(i)).isTrue();
                assertThat(lock.fencingToken()).as(mishaps.get(i)).isGreaterThan(tokens.get(i));
                lock.unlock();
            }
        }
    }

    /** The registers still name a member, and the socket that would vouch for its death is gone. */
    private static boolean isDeathUnprovable(String mishap) {
        return (mishap.contains("sock") && !mishap.contains("rm test.registers")) || mishap.contains("$D.new");
    }

    @Test
    void aNewcomerThatCannotSeeTheHoldersProcessIsRefusedWhileAnyFileSurvives() {
        Remote holder = start();
        Remote newcomer = startUnder(container());
        List<String> mishaps = mishaps().stream()
                .filter(mishap -> mishap.contains("sock") ? leavesAWitness(mishap) : mishap.startsWith("cd"))
                .toList();
        holdInEach(holder, mishaps.size());
        holder.freeze();
        befall(mishaps);

        for (int i = 0; i < mishaps.size(); i++) {
            assertThat(newcomer.refusal("open " + SMALL + " directory " + directory(i)))
                    .as(mishaps.get(i))
                    .contains(LOST);
        }
    }

    /** Without the socket, it takes the original members file, or registers that name the holder. */
    private static boolean leavesAWitness(String mishap) {
        return !mishap.contains("test.members") || !mishap.contains("rm test.registers");
    }

    @Test
    void theSamePathInAnotherMountNamespaceIsAnotherDomain() {
        startUnder(afterMounting("mount -t tmpfs none " + sandbox.directory())).hold();

        assertThat(open().status().members()).hasSize(1);
    }

    @Test
    void oldMembersNoticeEveryMishapStopLeadingAndWakeTheirWaiters() throws Exception {
        List<String> mishaps = new ArrayList<>(mishaps());
        mishaps.add("mv $D $D.old; touch $D");
        List<Conclave> members = new ArrayList<>();
        List<Candidacy> leaders = new ArrayList<>();
        List<FencedLock> locks = new ArrayList<>();
        List<Task<Boolean>> waiters = new ArrayList<>();
        for (int i = 0; i < mishaps.size(); i++) {
            Conclave member = sandbox.own(builder(i).open());
            members.add(member);
            leaders.add(member.election(Puppet.NAME).join());
            assertThat(leaders.get(i).awaitLeadership(PATIENCE)).isTrue();
            FencedLock lock = member.lock(Puppet.NAME);
            assertThat(lock.tryLock()).isTrue();
            locks.add(lock);
            waiters.add(inThread(() -> lock.tryLock(1, DAYS)).awaitBlocked());
        }

        befall(mishaps);

        for (int i = 0; i < mishaps.size(); i++) {
            assertThatThrownBy(waiters.get(i)::join).as(mishaps.get(i)).isInstanceOf(ConclaveException.class);
            Candidacy leader = leaders.get(i);
            eventually().until(() -> !leader.isLeader());
            locks.get(i).unlock();
            assertThatThrownBy(locks.get(i)::tryLock).as(mishaps.get(i)).hasMessageContaining("has stopped because");
            members.get(i).close();
        }
    }

    @Test
    void aLeaderThatHasFailedIsInTheWayUntilItIsClosed() throws InterruptedException {
        Conclave old = open();
        assertThat(old.election(Puppet.NAME).join().awaitLeadership(PATIENCE)).isTrue();
        shell("rm test.*");
        awaitFailure(old, LOST);
        assertRefused(sandbox.builder())
                .hasMessageContaining("process " + ProcessHandle.current().pid());

        old.close();

        assertThat(open().status().members()).hasSize(1);
    }

    @Test
    void aMemberWithoutItsSocketAndItsByteIsAliveUntilItsProcessIsGone() {
        Remote holder = start();
        long token = holder.hold();
        String socket = onlySocket();
        freezeWithoutItsByte(holder);
        FencedLock lock = open().lock(Puppet.NAME);

        shell("cp -a %1$s copy; mv copy %1$s".formatted(socket));
        assertThat(lock.tryLock()).as("A copy of a socket refuses connections").isFalse();
        shell("rm " + socket);
        assertThat(lock.tryLock()).isFalse();

        holder.kill();
        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.fencingToken()).isGreaterThan(token);
        lock.unlock();
    }

    @Test
    void aDeathThatCannotBeProvedKeepsTheLockTakenAndIsLoggedOnce() {
        Remote holder = startUnder(container());
        Remote rival = start();
        holder.hold();
        String socket = onlySocket();
        rival.run("open");
        holder.kill();
        shell("rm " + socket);

        assertThat(rival.run("try")).isEqualTo("false");
        assertThat(rival.run("try")).isEqualTo("false");

        eventually()
                .untilAsserted(
                        () -> assertThat(rival.child().errors()).containsOnlyOnce("cannot be proved: process 1"));
    }

    private String onlySocket() {
        return sandbox.directory().toFile().list((directory, name) -> name.endsWith(".sock"))[0];
    }

    @Test
    void aBackupRestoredAfterEveryMemberEndedGivesHigherTokensThanAnySince() {
        Remote holder = start();
        holder.hold();
        shell("mkdir backup; cp -a test.* backup");
        holder.run("unlock");
        long latest = holder.number("lock");
        holder.kill();
        shell("rm test.*; cp -a backup/* .");

        FencedLock lock = open().lock(Puppet.NAME);
        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.fencingToken()).isGreaterThan(latest);
        lock.unlock();
    }

    @ParameterizedTest(name = "the backup knows the holder: {0}")
    @ValueSource(booleans = {false, true})
    void aBackupWrittenOverTheFileStopsItsMembersAndKeepsNewcomersOutUntilTheyClose(boolean known) {
        open().close();
        shell("cp test.registers backup");
        Conclave old = open();
        if (known) {
            shell("cp test.registers backup");
            // The next heartbeat is the first thing that the backup lacks.
            eventually().until(() -> Files.mismatch(registers(), registers().resolveSibling("backup")) >= 0);
        }
        FencedLock lock = old.lock(Puppet.NAME);
        assertThat(lock.tryLock()).isTrue();

        shell("dd if=backup of=test.registers bs=1M conv=notrunc");

        awaitFailure(old, "overwritten");
        assertRefused(sandbox.builder()).hasMessageContaining(LOST);
        lock.unlock();
        old.close();
        assertThat(open().status().members()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {": > test.registers", "truncate -s 4096 test.registers", "shred -n 1 test.registers"})
    void anIdleHolderSurvivesTheRuinOfItsFileAndCanUnlockAndClose(String ruin) {
        Remote holder = start();
        holder.hold();
        holder.run("join");
        holder.run("lead");

        shell(ruin);

        eventually().until(() -> holder.run("events").contains("revoked"));
        assertThat(holder.run("leads")).isEqualTo("false");
        assertThat(holder.refusal("status")).contains("truncated or overwritten");
        holder.run("unlock");
        holder.run("close");
    }

    private static void awaitFailure(Conclave member, String reason) {
        eventually()
                .untilAsserted(() -> assertThatThrownBy(member::member)
                        .isInstanceOf(ConclaveException.class)
                        .hasMessageContaining(reason));
    }

    private List<Long> holdInEach(Remote holder, int domains) {
        List<Long> tokens = new ArrayList<>();
        for (int i = 0; i < domains; i++) {
            holder.run("open " + SMALL + " directory " + directory(i));
            tokens.add(holder.number("lock"));
        }
        return tokens;
    }

    private void befall(List<String> mishaps) {
        for (int i = 0; i < mishaps.size(); i++) {
            shell("D=" + i + "; " + mishaps.get(i));
        }
    }

    private Path directory(int index) {
        return sandbox.directory().resolve(Integer.toString(index));
    }

    private Conclave.Builder builder(int index) {
        return small(sandbox.builder()).directory(directory(index));
    }
}
