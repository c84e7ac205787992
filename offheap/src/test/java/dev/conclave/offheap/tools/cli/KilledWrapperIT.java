package dev.conclave.offheap.tools.cli;

import static dev.conclave.offheap.tools.cli.ConclaveJar.awaitError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.FencedLock;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The wrapper gets SIGKILL, its command ends, and a grandchild goes on writing for as long as a file exists. */
class KilledWrapperIT {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);
    private Path log;
    private Path proceed;
    private Path writer;

    @BeforeEach
    void writeTheGrandchild() throws IOException {
        log = Files.createFile(sandbox.directory().resolve("log"));
        proceed = Files.createFile(sandbox.directory().resolve("proceed"));
        writer = sandbox.directory().resolve("writer");
        Files.writeString(
                writer,
                "while [ -e %s ]; do echo old >> %s; sleep 0.005; done; echo last >> %2$s".formatted(proceed, log));
        // The grandchild writes once more on its way out, which must not race with deleting the directory.
        sandbox.own(() -> {
            Files.deleteIfExists(proceed);
            Sandbox.eventually()
                    .until(() -> Files.size(log) == 0 || Files.readString(log).contains("last"));
        });
    }

    private List<String> wrapper(String kind, String prefix) {
        return jar.command("run", kind, "job", "--", "sh", "-c", prefix + " /bin/sh " + writer + " & read line");
    }

    /** Returns the wrapper's PID. */
    private long startAndKill(List<String> command) throws IOException {
        Child wrapper = jar.start(command);
        awaitMoreWrites();
        wrapper.kill();
        // Closing its standard input ends the command.
        wrapper.close();
        return wrapper.pid();
    }

    private void awaitMoreWrites() throws IOException {
        long size = Files.size(log);
        Sandbox.eventually().until(() -> Files.size(log) > size + 10L * "old\n".length());
    }

    private void assertSuccessorComesLast(Child successor) throws IOException {
        awaitMoreWrites();
        Files.delete(proceed);
        assertThat(successor.awaitExit()).isZero();
        assertThat(Files.readString(log)).endsWith("old\nlast\nnew\n").containsOnlyOnce("new");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "env -i", "setsid"})
    void noRunStartsWhileAGrandchildWrites(String prefix) throws IOException {
        startAndKill(wrapper("--lock", prefix));

        Child successor = jar.start("run", "--lock", "job", "--", "sh", "-c", "echo new >> " + log);
        Sandbox.eventually()
                .until(() -> successor.process().children().count() > 0
                        || !successor.process().isAlive());
        assertThat(sandbox.open().lock("job").tryLock()).isFalse();

        assertSuccessorComesLast(successor);
    }

    @Test
    void aLibraryUserCanJoinButNotLockAndStatusTellsWhy() throws Exception {
        long pid = startAndKill(wrapper("--lock", ""));

        FencedLock lock = sandbox.open().lock("job");
        assertThat(lock.tryLock()).isFalse();
        assertThat(jar.finish("status").out())
                .containsPattern(pid + " .* dead, but its command lives on in process \\d+\n")
                .containsPattern("job +" + pid + "@");

        Files.delete(proceed);
        assertThat(lock.tryLock(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
        try {
            assertThat(Files.readString(log)).endsWith("last\n");
            assertThat(lock.previousHolderDied()).isTrue();
        } finally {
            lock.unlock();
        }
    }

    @Test
    void noAgentStartsWhileAGrandchildWrites() throws IOException {
        startAndKill(wrapper("--election", ""));

        Child agent = jar.start(ConclaveJar.java(
                "-javaagent:" + ConclaveJar.PATH + "=domain=test,election=job,directory=" + sandbox.directory(),
                "--version"));
        awaitError(agent, "its command lives on");
        awaitMoreWrites();
        assertThat(agent.errors()).doesNotContain("Elected");

        Files.delete(proceed);
        agent.readLine();
        assertThat(Files.readString(log)).endsWith("last\n");
    }

    @Test
    void aStandbyThatWasWaitingAlreadyHoldsBackToo() throws IOException {
        Child leader = jar.start(wrapper("--election", ""));
        awaitMoreWrites();
        Child standby = jar.start("run", "--election", "job", "--", "sh", "-c", "echo new >> " + log);
        awaitError(standby, "Standing by");

        leader.kill();
        leader.close();

        assertSuccessorComesLast(standby);
    }

    @Test
    void aGrandchildThatKeepsForkingAndEndingIsNotMissed() throws Exception {
        Files.writeString(
                writer,
                "if [ -e %s ]; then echo old >> %s; /bin/sh $0 & else echo last >> %2$s; fi".formatted(proceed, log));
        startAndKill(wrapper("--lock", ""));
        FencedLock lock = sandbox.open().lock("job");

        for (int probe = 0; probe < 100; probe++) {
            assertThat(lock.tryLock()).as("probe %d", probe).isFalse();
        }
    }

    /** Skips the test unless the wrapper works here. */
    private List<String> permitted(String... wrapper) {
        List<String> trial = new ArrayList<>(List.of(wrapper));
        trial.add("true");
        assumeTrue(jar.finish(trial).exitCode() == 0, "needs the right to create namespaces");
        return new ArrayList<>(List.of(wrapper));
    }

    @Test
    void aContainersOwnBootIdDoesNotEndTheCommandsProtection() throws Exception {
        Path bootId = Files.writeString(sandbox.directory().resolve("boot_id"), UUID.randomUUID() + "\n");
        List<String> command = permitted(
                "unshare",
                "--pid",
                "--net",
                "--mount-proc",
                "--kill-child",
                "sh",
                "-ec",
                "mount --bind " + bootId + " /proc/sys/kernel/random/boot_id; \"$@\" || { echo killed; sleep 600; }",
                "sh");
        command.addAll(jar.command("run", "--lock", "job", "--", "sh", writer.toString()));
        Child container = jar.start(command);
        awaitMoreWrites();
        container
                .process()
                .descendants()
                .filter(process -> process.info().command().orElse("").endsWith("/java"))
                .forEach(ProcessHandle::destroyForcibly);
        assertThat(container.readLine()).isEqualTo("killed");

        assertThat(sandbox.open().lock("job").tryLock()).isFalse();
        assertSuccessorComesLast(jar.start("run", "--lock", "job", "--", "sh", "-c", "echo new >> " + log));
    }

    /** Root without its capabilities is hidden from, and blind to, root of another group, as any user is. */
    @Test
    void aSuccessorFromWhichHidepidHidesTheCommandWaits() throws Exception {
        assumeTrue("root".equals(System.getProperty("user.name")), "needs the right to change its group");
        List<List<String>> byGroup = new ArrayList<>();
        for (String group : List.of("61001", "61002")) {
            byGroup.add(permitted(
                    "unshare",
                    "--mount",
                    "sh",
                    "-ec",
                    "mount -t proc -o hidepid=2 proc /proc; exec \"$@\"",
                    "sh",
                    "setpriv",
                    "--regid=" + group,
                    "--clear-groups",
                    "--bounding-set=-sys_ptrace"));
        }
        startAndKill(concat(byGroup.get(0), wrapper("--lock", "")));

        List<String> attempt = jar.command("run", "--lock", "job", "--no-wait", "--", "true");
        assertThat(jar.finish(concat(byGroup.get(1), attempt)).exitCode()).isEqualTo(ExitCode.BUSY);
        assertSuccessorComesLast(jar.start(
                concat(byGroup.get(0), jar.command("run", "--lock", "job", "--", "sh", "-c", "echo new >> " + log))));
    }

    private static List<String> concat(List<String> wrapper, List<String> command) {
        return Stream.concat(wrapper.stream(), command.stream()).toList();
    }

    @Test
    void theEndOfAPidNamespaceFreesTheLock() throws Exception {
        List<String> command = permitted("unshare", "--pid", "--mount-proc", "--kill-child");
        command.addAll(jar.command("run", "--lock", "job", "--", "sh", "-c", "echo; sleep 600; true"));
        Child container = jar.start(command);
        container.readLine();
        FencedLock lock = sandbox.open().lock("job");
        assertThat(lock.tryLock()).isFalse();

        container.kill();

        assertThat(lock.tryLock(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
        lock.unlock();
    }
}
