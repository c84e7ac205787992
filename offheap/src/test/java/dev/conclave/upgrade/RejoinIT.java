package dev.conclave.upgrade;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.FailureListener;
import dev.conclave.FencedLock;
import dev.conclave.offheap.tools.cli.ConclaveJar;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A member that rejoins, beside former peers that never let go by themselves. */
class RejoinIT {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final CompletableFuture<String> stuck = new CompletableFuture<>();

    @Test
    void aPeerOfTheReleaseCountsUntilItEndsAndItsNewcomersCanJoinAfterwards() throws Exception {
        Release.build();
        Child old = forkRelease();
        old.ask("create COMBINED");
        old.ask("lease");
        FencedLock lock = rejoiningLock();

        deleteFiles();

        assertThat(stuck).succeedsWithin(Child.PATIENCE, STRING).contains("process " + old.pid());
        old.kill();
        eventually().ignoreException(ConclaveException.class).until(lock::tryLock);
        Child newcomer = forkRelease();
        newcomer.ask("open");
        assertThat(newcomer.ask("try-lock")).isEqualTo("false");
        assertThat(newcomer.ask("lease"))
                .as("The token of a lease that is taken")
                .isEqualTo("0");
        lock.unlock();
    }

    @Test
    void aKilledRunCountsUntilItsCommandEnds(@TempDir Path elsewhere) throws IOException {
        Path proceed = Files.createFile(elsewhere.resolve("proceed"));
        List<String> run = ConclaveJar.java("-jar", ConclaveJar.PATH.toString(), "run", "--lock", Program.LOCK);
        run.addAll(List.of(
                "--domain", Sandbox.DOMAIN, "--directory", sandbox.directory().toString()));
        run.addAll(List.of("-c", "echo $CONCLAVE_TOKEN; while [ -e " + proceed + " ]; do sleep 0.01; done"));
        Child wrapper = sandbox.own(new Child(new ProcessBuilder(run)));
        long token = Long.parseLong(wrapper.readLine());
        FencedLock lock = rejoiningLock();
        wrapper.kill();

        deleteFiles();

        assertThat(stuck).succeedsWithin(Child.PATIENCE, STRING).contains("process " + wrapper.pid());
        assertThatThrownBy(sandbox::open).isInstanceOf(ConclaveException.class);
        Files.delete(proceed);
        eventually().ignoreException(ConclaveException.class).until(lock::tryLock);
        assertThat(lock.fencingToken()).isGreaterThan(token);
        lock.unlock();
    }

    private FencedLock rejoiningLock() {
        Conclave member = sandbox.open(builder -> builder.rejoin(true));
        member.addFailureListener(new FailureListener() {
            @Override
            public void stuck(String reason) {
                stuck.complete(reason);
            }
        });
        return member.lock(Program.LOCK);
    }

    private void deleteFiles() throws IOException {
        Sandbox.delete(sandbox.directory());
    }

    private Child forkRelease() {
        return sandbox.fork(List.of("-cp", Release.classPath()), Program.class);
    }
}
