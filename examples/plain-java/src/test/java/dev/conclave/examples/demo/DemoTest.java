package dev.conclave.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DemoTest {
    @TempDir
    Path temporary;

    private Process demo;

    @AfterEach
    void endTheDemo() {
        demo.descendants().forEach(ProcessHandle::destroyForcibly);
        demo.destroyForcibly().onExit().join();
    }

    @Test
    void theHolderAndTheLeaderAreReplacedAndNoUpdateIsLost() throws Exception {
        String output = start().lines().collect(joining("\n"));

        assertThat(demo.waitFor()).as(output).isZero();
        assertThat(output)
                .containsPattern("took over in [\\d.]+ ms with token")
                .containsPattern("cut off its [1-9]\\d* torn bytes")
                .containsPattern("took over in [\\d.]+ ms with term")
                .containsPattern("[1-9]\\d+ updates, 0 lost, 0 out of token order");
        assertThat(Pattern.compile("pid (\\d+)").matcher(output).results())
                .hasSize(4)
                .allMatch(pid -> ProcessHandle.of(Long.parseLong(pid.group(1))).isEmpty(), "has ended");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void theCheckFailsWhenTheWorkersShareNoLock() throws Exception {
        String output = start("--unshared-lock").lines().collect(joining("\n"));

        assertThat(demo.waitFor()).as(output).isOne();
        assertThat(output).containsPattern("updates, [1-9]\\d* lost").contains("FAILED");
        assertThat(temporary).isEmptyDirectory();
    }

    /** The JVM treats SIGTERM as it does Ctrl-C, which a build that runs in the background may be set to ignore. */
    @Test
    void anInterruptedDemoLeavesNothingBehind() throws Exception {
        assertThat(start().lines().anyMatch(line -> line.contains("joined"))).isTrue();
        List<ProcessHandle> workers = demo.children().toList();

        demo.toHandle().destroy();
        demo.waitFor();

        assertThat(workers).noneMatch(ProcessHandle::isAlive);
        assertThat(temporary).isEmptyDirectory();
    }

    private BufferedReader start(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + temporary,
                "-classpath",
                System.getProperty("java.class.path"),
                Demo.class.getName()));
        command.addAll(List.of(arguments));
        demo = new ProcessBuilder(command).redirectErrorStream(true).start();
        return demo.inputReader(UTF_8);
    }
}
