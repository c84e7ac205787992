package dev.conclave.host;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.FencedLock;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.testing.Splice;
import dev.conclave.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A standby takes over, whatever its application or its JVM has done meanwhile. */
class BackgroundWorkTest extends Host {
    private Remote leader(String... flags) {
        Remote leader = start(flags);
        leader.hold();
        leader.run("join");
        leader.run("lead");
        return leader;
    }

    private Remote standby(String... flags) {
        Remote standby = start(flags);
        standby.run("open");
        standby.run("join");
        return standby;
    }

    /** It asks only the listener, since a thread that waits could do the agent's work itself. */
    private static void awaitEvents(Remote member, String pattern) {
        eventually().untilAsserted(() -> assertThat(member.run("events")).matches(pattern));
    }

    @Test
    void aStandbyWhoseHeapWasFullTakesOver() {
        Remote leader = leader();
        Remote standby = standby("-Xmx32m");
        standby.run("full-heap");
        leader.kill();
        awaitEvents(standby, "elected \\d+");
        standby.run("lock");
        assertThat(standby.run("died")).isEqualTo("true");
    }

    @Test
    void resigningWithdrawingAndUnlockingWorkOnAFullHeap() {
        Remote member = leader("-Xmx32m");
        member.run("resign-on-full-heap");
        awaitEvents(member, "elected (\\d+), revoked \\1, elected \\d+");
        member.run("withdraw-on-full-heap");
        awaitEvents(member, "elected (\\d+), revoked \\1, elected (\\d+), revoked \\2");
        member.run("unlock-on-full-heap");
        assertThat(sandbox.builder().inspect().locks()).isEmpty();
        assertThat(sandbox.builder().inspect().elections()).isEmpty();
    }

    /** A class whose initialiser meets a full heap is lost for good, and the member with it. */
    @Test
    void theAgentThreadRunsNoStaticInitialiser() throws IOException {
        Path log = sandbox.directory().resolve("classes.log");
        Remote leader = leader();
        Remote standby = standby("-Xlog:class+init:file=" + log + ":tid");
        assertThat(standby.run("try")).isEqualTo("false");
        leader.kill();
        awaitEvents(standby, "elected \\d+");
        standby.run("resign");
        shell("rm test.members");
        awaitEvents(standby, ".*revoked \\d+");
        eventually().until(() -> standby.child().errors().contains("has stopped"));

        List<String> initialisers = Files.readAllLines(log).stream()
                .filter(line -> line.contains("Initializing") && !line.contains("no method"))
                .toList();
        String agent = threadNamed(standby, "conclave-agent");
        assertThat(initialisers)
                .isNotEmpty()
                .filteredOn(line -> line.matches("\\[" + agent + " *].*"))
                .isEmpty();
    }

    private static String threadNamed(Remote process, String prefix) throws IOException {
        for (Path thread : list(Path.of("/proc/" + process.jvm().pid() + "/task"))) {
            try {
                if (Files.readString(thread.resolve("comm")).startsWith(prefix)) {
                    return thread.getFileName().toString();
                }
            } catch (IOException ended) {
                // The log's thread comes and goes.
            }
        }
        throw new AssertionError("No thread is called " + prefix);
    }

    @Test
    void aBlockedLogHoldsUpNeitherTakeoversNorListenersNorClosing() {
        Remote first = leader();
        Remote standby = start();
        standby.run("block-log");
        standby.run("open");
        standby.run("join");
        first.kill();
        standby.run("await-blocked-log");
        awaitEvents(standby, "elected \\d+");

        Remote second = standby();
        second.run("lock");
        standby.run("resign");
        second.run("lead");
        second.kill();
        awaitEvents(standby, "elected (\\d+), revoked \\1, elected \\d+");
        standby.run("lock");
        standby.run("unlock");
        standby.run("close");
    }

    @Test
    void checkedExceptionsFromListenersAndObserversAreLogged() {
        Remote member = start();
        member.run("open " + SMALL);
        member.run("misbehave");
        member.run("lock");
        member.run("join");
        member.run("lead");
        member.run("resign");
        awaitEvents(member, "elected (\\d+), revoked \\1, elected \\d+");
        eventually()
                .untilAsserted(() -> assertThat(member.child().errors())
                        .contains("The listener of the election \"it\" failed", "IOException: from a listener")
                        .contains("An observer failed", "an observer of a lock", "an observer of an election")
                        .doesNotContain("Exception in thread"));
    }

    @Test
    void userCodeThatLocksOurObjectsHoldsUpNothing() throws Exception {
        Remote leader = leader();
        Conclave member = open();
        Candidacy candidacy = member.election(Puppet.NAME).join();
        synchronized (member) {
            synchronized (candidacy) {
                leader.kill();
                eventually().until(candidacy::isLeader);
            }
        }
    }

    @Test
    void waitersTakeOverWhileTheAgentThreadStandsStill() throws Exception {
        Remote leader = leader();
        Conclave member = open();
        Candidacy candidacy = member.election(Puppet.NAME).join();
        CountDownLatch stalled = new CountDownLatch(1);
        Semaphore resume = new Semaphore(0);
        sandbox.own(() -> resume.release(Integer.MAX_VALUE));
        onUpkeep(member, () -> {
            stalled.countDown();
            resume.acquireUninterruptibly();
        });
        stalled.await();
        leader.kill();

        FencedLock lock = member.lock(Puppet.NAME);
        assertThat(inThread(() -> {
                            lock.lock();
                            try {
                                return lock.previousHolderDied();
                            } finally {
                                lock.unlock();
                            }
                        })
                        .join())
                .isTrue();
        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
    }

    @Test
    void aMemberWhoseAgentCannotGoOnFailsClosedAndKeepsWhatItHolds() throws Exception {
        Conclave member = open();
        Candidacy candidacy = member.election(Puppet.NAME).join();
        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
        FencedLock lock = member.lock(Puppet.NAME);
        assertThat(lock.tryLock()).isTrue();
        Task<Boolean> waiter = inThread(() -> lock.tryLock(1, TimeUnit.DAYS)).awaitBlocked();
        onUpkeep(member, () -> {
            throw new NoClassDefFoundError("undeployed");
        });

        assertThatThrownBy(waiter::join).isInstanceOf(ConclaveException.class).hasMessageContaining("undeployed");
        eventually().until(() -> !candidacy.isLeader());
        assertThat(open().lock(Puppet.NAME).tryLock()).isFalse();
        lock.unlock();
    }

    /** Runs an action on the agent thread each time that it checks the register file. */
    private static void onUpkeep(Conclave member, Runnable action) {
        Splice.into(
                Splice.part(((DomainMember) member).place().presence(), RegisterFile.class),
                real -> new CasRegisters() {
                    @Override
                    public long read(int index) {
                        if (Thread.currentThread().getName().startsWith("conclave-agent")) {
                            action.run();
                        }
                        return real.read(index);
                    }

                    @Override
                    public void write(int index, long value) {
                        real.write(index, value);
                    }

                    @Override
                    public boolean compareAndSet(int index, long expected, long value) {
                        return real.compareAndSet(index, expected, value);
                    }
                });
    }
}
