package dev.conclave.zookeeper;

import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import dev.conclave.zookeeper.Tools.Result;
import dev.conclave.zookeeper.faults.Proxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RunIT {
    /** Prints the PIDs of itself and of a child. Only SIGKILL ends either. */
    private static final String STUBBORN =
            "trap '' TERM; env -i sleep 300 & trap 'echo asked' TERM; echo $$ $!; until wait; do :; done";

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final Tools tools = new Tools(sandbox);

    /** A run of {@link #STUBBORN}. */
    private record Running(Child wrapper, List<ProcessHandle> processes) {
        boolean commandLives() {
            return processes.stream().anyMatch(RunIT::runs);
        }

        void killCommand() {
            processes.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private Running run(String address, String target) {
        ProcessBuilder builder = tools.commandAt(address, "run", target.split(" "));
        builder.command().addAll(List.of("-c", STUBBORN));
        Child wrapper = tools.start(builder);
        Running running = new Running(
                wrapper,
                Stream.of(wrapper.readLine().split(" "))
                        .map(pid -> ProcessHandle.of(Long.parseLong(pid)).orElseThrow())
                        .toList());
        sandbox.own(running::killCommand);
        return running;
    }

    /** An orphan stays a zombie for as long as its new parent pleases. */
    private static boolean runs(ProcessHandle process) {
        try {
            String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"), ISO_8859_1);
            return process.isAlive() && stat.charAt(stat.lastIndexOf(')') + 2) != 'Z';
        } catch (IOException gone) {
            return false;
        }
    }

    @Test
    void excludesOtherRunsAndTheLibraryAndPassesTheToken() throws IOException {
        Conclave member = tools.open();
        Hold before = member.lock("a").hold();
        long earlier = before.fencingToken();
        Child run = tools.start(Tools.withVariable(
                tools.address(),
                tools.command("run", "--lock=a", "-c", "echo $CONCLAVE_TOKEN; read -r code; exit $code")));
        eventually().until(() -> member.longestWaiters().containsKey("a"));
        before.close();

        long token = Long.parseLong(run.readLine());
        assertThat(token)
                .isGreaterThan(earlier)
                .isEqualTo(member.status().locks().get(0).token());
        assertThat(member.lock("a").tryHold(Duration.ZERO)).isEmpty();
        for (String side : List.of("--quiet", "--shared")) {
            Result rival = tools.finish("run", "--lock=a", side, "--no-wait", "echo", "ran");
            assertThat(rival.exitCode()).as(rival.err()).isEqualTo(75);
            assertThat(rival.out()).isEmpty();
        }

        run.send("3");
        assertThat(run.awaitExit()).isEqualTo(3);
        assertThat(run.errors()).isEmpty();
        assertThat(member.status().members()).containsExactly(member.member());
        try (Hold after = member.lock("a").hold()) {
            assertThat(after.fencingToken()).isGreaterThan(token);
            assertThat(after.previousHolderDied()).isFalse();
        }
    }

    @Test
    void aTaskThatSucceedsIsDone() throws IOException {
        assertThat(tools.finish("run", "--lock=a", "--once", "echo", "ran")).isEqualTo(new Result(0, "ran\n", ""));
        assertThat(tools.open().once("a").isDone()).isTrue();
    }

    @Test
    void inEveryModeARunThatIsCutOffHasKilledItsCommandBeforeASuccessorBegins() throws Exception {
        Conclave member = tools.open();
        Map<String, Callable<AutoCloseable>> successors = new LinkedHashMap<>();
        successors.put("--lock=a", () -> member.lock("a").hold());
        successors.put(
                "--lock=b --shared", () -> member.readWriteLock("b").writeLock().hold());
        successors.put(
                "--lock=c --exclusive",
                () -> member.readWriteLock("c").writeLock().hold());
        successors.put("--lock=d --permits=1", () -> member.semaphore("d", 1).hold());
        successors.put("--lock=e --once", () -> {
            assertThat(member.once("e").run(() -> {})).isTrue();
            return () -> {};
        });
        successors.put("--election=f", () -> {
            var candidacy = member.election("f").join();
            assertThat(candidacy.awaitLeadership(Child.PATIENCE)).isTrue();
            return candidacy;
        });
        Proxy proxy = tools.proxy();
        List<Running> runs = new ArrayList<>();
        List<Task<Boolean>> overlaps = new ArrayList<>();
        successors.forEach((target, successor) -> {
            Running running = run(tools.address(proxy.address(), Tools.SHORT), target);
            runs.add(running);
            overlaps.add(inThread(() -> {
                AutoCloseable held = successor.call();
                boolean overlap = running.commandLives();
                held.close();
                return overlap;
            }));
        });
        assertThat(runs).allMatch(Running::commandLives);

        proxy.cut();

        for (Task<Boolean> overlap : overlaps) {
            assertThat(overlap.join()).isFalse();
        }
        for (Running running : runs) {
            assertThat(running.wrapper().readLine()).isEqualTo("asked");
            assertThat(running.wrapper().awaitExit()).isEqualTo(76);
            Tools.awaitError(running.wrapper(), "Stopping the command");
            assertThat(running.wrapper().errors().lines())
                    .hasSizeLessThan(3)
                    .allMatch(line -> line.startsWith("conclave: "));
        }
    }

    @Test
    @Tag("long")
    void aFrozenRunIsReplacedAndKillsItsCommandOnWaking() {
        Running running = run(tools.address(Tools.server(), Tools.SHORT), "--lock=a");
        running.wrapper().freeze();

        try (Hold successor = tools.open().lock("a").hold()) {
            assertThat(successor.previousHolderDied()).isTrue();
            assertThat(running.commandLives()).isTrue();
            running.wrapper().thaw();
            assertThat(running.wrapper().awaitExit()).isEqualTo(76);
            assertThat(running.commandLives()).isFalse();
            assertThat(running.wrapper().nextLine())
                    .as("There is no time to ask")
                    .isEmpty();
        }
    }

    @Test
    void noNeighbourClearsAKilledRunWhileItsCommandLives() throws Exception {
        Conclave neighbour = tools.open();
        Running running = run(tools.address(), "--lock=a");
        CompletableFuture<Hold> successor = neighbour.lock("a").holdAsync();

        running.wrapper().kill();

        assertThat(tools.finish("run", "--lock=a", "--timeout=1s", "true").exitCode())
                .isEqualTo(75);
        assertThat(successor).isNotDone();
        running.killCommand();
        // Well within the session's time-out, so only the neighbour can have done it.
        assertThat(successor).succeedsWithin(Duration.ofSeconds(30));
        try (Hold hold = successor.get()) {
            assertThat(hold.previousHolderDied()).isTrue();
        }
    }

    @Test
    @Tag("long")
    void theSessionOfAKilledRunExpiresBesideItsCommand() {
        Conclave member = tools.open();
        Running running = run(tools.address(Tools.server(), Tools.SHORT), "--lock=a");
        long token = member.status().locks().get(0).token();

        running.wrapper().kill();

        try (Hold successor = member.lock("a").hold()) {
            assertThat(running.commandLives()).isTrue();
            assertThat(successor.previousHolderDied()).isTrue();
            assertThat(successor.fencingToken()).isGreaterThan(token);
        }
    }

    @Test
    void aRunIsForgottenOnlyOnceItsSessionHasEnded() throws IOException {
        Conclave member = tools.open();
        Running running = run(tools.address(), "--lock=a");
        Result refused = tools.finish("forget", "--lock=a");
        assertThat(refused.exitCode()).isEqualTo(69);
        assertThat(refused.err()).contains("process " + running.wrapper().pid());

        running.wrapper().kill();
        running.killCommand();
        eventually().until(() -> member.status().locks().get(0).holder().isEmpty());

        assertThat(tools.finish("forget", "--all")).isEqualTo(new Result(0, "Forgot the dead holder of \"a\".\n", ""));
        assertThat(member.status().locks()).isEmpty();
    }
}
