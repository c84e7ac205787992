package dev.conclave.offheap.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Standard error is a full pipe that nobody reads. */
class BlockedStderrIT {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    private Child startBlocked(List<String> command) {
        String script =
                "mkfifo $0; exec 2<>$0; dd if=/dev/zero of=$0 oflag=nonblock bs=4096 count=4096 2>/dev/null; exec \"$@\"";
        List<String> whole = new ArrayList<>(
                List.of("sh", "-c", script, sandbox.directory().resolve("pipe").toString()));
        whole.addAll(command);
        return jar.start(whole);
    }

    @Test
    void runStopsItsCommandWhenItsFilesAreDeleted() throws IOException {
        Child run = startBlocked(jar.command("run", "--lock", "job", "--", "sh", "-c", "echo $$; exec sleep 600"));
        ProcessHandle command = ProcessHandle.of(Long.parseLong(run.readLine())).orElseThrow();
        Files.delete(sandbox.directory().resolve("test.registers"));
        assertThat(run.awaitExit()).isEqualTo(ExitCode.LOST);
        assertThat(command.isAlive()).isFalse();
    }

    @Test
    void anAgentThatStoodByStartsItsApplication() throws InterruptedException {
        Candidacy leader = sandbox.open().election("job").join();
        assertThat(leader.awaitLeadership(Child.PATIENCE)).isTrue();
        Child agent = startBlocked(ConclaveJar.java(
                "-javaagent:" + ConclaveJar.PATH + "=domain=test,election=job,directory=" + sandbox.directory(),
                "--version"));
        Sandbox.eventually().until(() -> jar.election().candidates() == 2);
        leader.close();
        assertThat(agent.readLine()).contains(System.getProperty("java.version"));
    }
}
