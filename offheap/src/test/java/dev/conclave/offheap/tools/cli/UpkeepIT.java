package dev.conclave.offheap.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.FencedLock;
import dev.conclave.offheap.place.host.file.AtomicFiles;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class UpkeepIT {
    private static final int UNAVAILABLE = 69;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    private DomainStatus status() {
        return sandbox.builder().inspect();
    }

    private void dieHolding(String lock) {
        assertThat(jar.finish("run", "--decisions=0", "--lock", lock, "-c", "kill -KILL $PPID")
                        .exitCode())
                .isEqualTo(137);
        Sandbox.eventually().until(() -> status().members().isEmpty());
    }

    private void assertBothRefuse(String user) {
        for (Result result : List.of(jar.finish("resize", "--names", "9"), jar.finish("delete"))) {
            assertThat(result.exitCode()).isEqualTo(UNAVAILABLE);
            assertThat(result.err()).hasLineCount(1).contains("in use by " + user);
        }
        assertThat(status().settings().names()).isEqualTo(4096);
    }

    @Test
    void aDomainIsInUseUntilTheCommandOfAKilledRunHasEnded() throws IOException {
        Path proceed = Files.createFile(sandbox.directory().resolve("proceed"));
        Child run =
                jar.start("run", "--lock", "job", "-c", "echo $$; while [ -e " + proceed + " ]; do sleep 0.1; done");
        run.readLine();
        run.freeze();
        assertBothRefuse("process " + run.pid() + " on");

        run.kill();
        assertBothRefuse("the command of a killed run");
        assertThat(jar.finish("forget", "--lock", "job").exitCode()).isEqualTo(UNAVAILABLE);

        Files.delete(proceed);
        Sandbox.eventually().until(() -> status().members().isEmpty());
        assertThat(jar.finish("resize", "--members", "2", "--names", "9").out()).contains("to 2 members, 9 names, 512");
        assertThat(jar.finish("run", "--lock", "job", "-c", "echo $CONCLAVE_PREVIOUS_HOLDER_DIED"))
                .isEqualTo(new Result(0, "true\n", ""));
    }

    @Test
    void deleteLeavesNothingOfItsDomainAndAllOfAnother() throws IOException {
        Conclave.builder("test.2")
                .directory(sandbox.directory())
                .decisions(0)
                .open()
                .close();
        dieHolding("job");

        assertThat(jar.finish("delete").exitCode()).isZero();

        assertThat(sandbox.directory().toFile().list()).containsExactlyInAnyOrder("test.2.registers", "test.2.members");
    }

    @Test
    void deleteFinishesWhatAKilledOneLeftAndRemovesADefaultDirectory() throws IOException {
        String domain = sandbox.directory().getFileName().toString();
        DomainPaths paths = DomainPaths.of(domain, null);
        sandbox.own(() -> Sandbox.delete(paths.directory()));
        Conclave.builder(domain).decisions(0).open().close();
        Files.delete(paths.registers());

        assertThat(jar.finish(ConclaveJar.bare("delete", "--domain", domain)).exitCode())
                .isZero();

        assertThat(paths.directory()).doesNotExist();
    }

    @Test
    void deleteKeepsTheTracesOfAHolderWhoseRegisterFileIsGone() throws IOException {
        FencedLock lock = sandbox.open().lock("job");
        assertThat(lock.tryLock()).isTrue();
        Files.delete(sandbox.directory().resolve("test.registers"));

        assertThat(jar.finish("delete").err()).contains("in use by");

        assertThat(sandbox.directory().resolve("test.members")).exists();
        lock.unlock();
    }

    @Test
    void aResizeThatIsKilledLeavesTheOldDomainOrTheNew() throws IOException {
        dieHolding("job");
        try (Conclave member = sandbox.open()) {
            for (int i = 0; i < 2000; i++) {
                member.testAndSet("flag " + i).testAndSet();
            }
        }
        DomainStatus before = status();
        DomainPaths paths = DomainPaths.of(Sandbox.DOMAIN, sandbox.directory());

        // Each round kills later, from the draft's first byte on, until one resize gets to its end.
        int exitCode = -1;
        for (int delay = 0; exitCode != 0; delay = delay * 2 + 10) {
            int oldNames = status().settings().names();
            int newNames = 5000 + delay;
            Child resize = jar.start("resize", "--names", "" + newNames);
            Sandbox.eventually().until(() -> !resize.process().isAlive() || hasDraft(paths));
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(delay));
            resize.kill();
            exitCode = resize.awaitExit();

            assertThat(exitCode).as(resize.errors()).isIn(0, 137);
            assertThat(status().settings().names()).isIn(oldNames, newNames);
            assertThat(status().locks()).isEqualTo(before.locks());
            assertThat(status().testAndSets()).isEqualTo(before.testAndSets());
            sandbox.open().close();
            assertThat(hasDraft(paths)).isFalse();
        }
    }

    private static boolean hasDraft(DomainPaths paths) throws IOException {
        return paths.list().stream().anyMatch(name -> AtomicFiles.isDraftOf(paths.registers(), name));
    }

    @Test
    void forgetsOneDeadHolderOrAll() {
        List.of("a", "b", "c").forEach(this::dieHolding);

        assertThat(jar.finish("forget", "--lock", "b").out()).isEqualTo("Forgot the dead holder of \"b\".\n");
        assertThat(jar.finish("forget", "--lock", "b"))
                .isEqualTo(new Result(0, "Nothing called \"b\" has a dead holder.\n", ""));
        assertThat(jar.finish("forget", "--all").out()).hasLineCount(2).contains("\"a\"", "\"c\"");
        assertThat(status().namesInUse()).isZero();
    }
}
