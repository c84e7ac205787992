package dev.conclave.offheap.tools.cli;

import static dev.conclave.offheap.tools.cli.ConclaveJar.awaitError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.FencedLock;
import dev.conclave.Strategy;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunIT {
    private static final int BUSY = 75;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    private Child script(String kind, String script) {
        return jar.start("run", kind, "job", "--", "sh", "-c", script);
    }

    private DomainStatus status() {
        return sandbox.builder().inspect();
    }

    @Test
    void passesStreamsTokenAndExitCodeAndThenUnlocks() {
        Child run = script("--lock", "echo $CONCLAVE_TOKEN; read line; echo \"$line\" >&2; exit 3");
        long token = Long.parseLong(run.readLine());
        assertThat(status().locks()).singleElement().matches(lock -> lock.token() == token);

        run.send("from stdin");

        assertThat(run.awaitExit()).isEqualTo(3);
        awaitError(run, "from stdin");
        assertThat(run.errors()).isEqualTo("from stdin");
        assertThat(status().locks()).isEmpty();
        assertThat(status().members()).isEmpty();
    }

    @Test
    void passesArgumentsAndEnvironmentUntouched() throws IOException {
        Path file = Files.writeString(sandbox.directory().resolve("arguments"), "expanded");
        List<String> words = List.of(
                "",
                "a  b",
                "it's",
                "\"q\"",
                "$HOME `id` \\ *",
                "@" + file,
                "--",
                "--help",
                "--lock",
                "x\ny",
                "${sys:user.dir}",
                "z".repeat(100_000));
        List<String> command = jar.command("run", "--lock", "job", "--", "printf", "[%s]\\n");
        command.addAll(words);
        ProcessBuilder environment = new ProcessBuilder(jar.command("run", "--lock", "job", "printenv", "--", "a.b-c"));
        environment.environment().put("a.b-c", "it's kept");

        assertThat(jar.finish(command)).isEqualTo(new Result(0, "[" + String.join("]\n[", words) + "]\n", ""));
        assertThat(jar.finish(environment)).isEqualTo(new Result(0, "it's kept\n", ""));
    }

    @Test
    void bytesSurviveTheCLocale() {
        List<String> command = new ArrayList<>(List.of(
                "sh",
                "-c",
                "LC_ALL=C exec \"$@\" --lock \"$(printf '\\303\\251')\" -- sh -c 'printf %s \"$0\" | od -An -tx1; read line'"
                        + " \"$(printf '\\303\\251\\377')\"",
                "sh"));
        command.addAll(jar.command("run"));

        assertThat(jar.start(command).readLine()).isEqualTo(" c3 a9 ff");
        assertThat(status().locks()).singleElement().matches(lock -> lock.name().equals("é"));
    }

    @Test
    void aScriptKeepsItsBytesWhereverItStands() {
        List<String> command = new ArrayList<>(List.of(
                "sh",
                "-c",
                "LC_ALL=C exec \"$@\" -c \"printf %s '$(printf '\\303\\251\\377')' | od -An -tx1\" --lock job",
                "sh"));
        command.addAll(jar.command("run"));

        assertThat(jar.finish(command)).isEqualTo(new Result(0, " c3 a9 ff\n", ""));
    }

    @Test
    void tellsTheCommandWhetherThePreviousHolderDied() {
        String tell = "echo $CONCLAVE_PREVIOUS_HOLDER_DIED";
        Child first = jar.start("run", "--lock", "job", "-c", tell + "; kill -KILL $PPID");
        assertThat(first.readLine()).isEqualTo("false");
        assertThat(first.awaitExit()).isEqualTo(137);

        assertThat(jar.finish("run", "--lock", "job", "-c", tell).out()).isEqualTo("true\n");
        assertThat(jar.finish("run", "--lock", "job", "-c", tell).out()).isEqualTo("false\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--lock", "--election"})
    void givesUpInSilenceIfToldTo(String kind) {
        script(kind, "echo; read line").readLine();

        assertThat(jar.finish("run", kind, "job", "--quiet", "-w", "0.05s", "-c", "echo ran"))
                .isEqualTo(new Result(BUSY, "", ""));
    }

    @Test
    void createsADomainWithTheCapacitiesAskedFor() {
        String options = "--engine host --members 3 --names 5 --decisions 2 --randomized-decisions 1 --lock job true";

        assertThat(jar.finish("run", options.split(" ", -1)).exitCode()).isZero();

        assertThat(status().settings()).isEqualTo(new DomainSettings(3, 5, 2, 1, Strategy.COMBINED, 4));
    }

    @Test
    void theEnvironmentCountsOnlyWithoutADomainOption() {
        Path elsewhere = sandbox.directory().resolve("elsewhere");
        Map<String, String> variables = Map.of("CONCLAVE_DOMAIN", "other", "CONCLAVE_DIRECTORY", elsewhere.toString());
        String domain = sandbox.directory().getFileName().toString();
        Path byDefault = DomainPaths.of(domain, null).directory();
        sandbox.own(() -> Sandbox.delete(byDefault));

        runWith(variables, "--domain", domain);
        assertThat(byDefault.resolve(domain + ".registers")).exists();
        assertThat(elsewhere).doesNotExist();

        runWith(variables, "--directory", sandbox.directory().toString());
        assertThat(sandbox.directory().resolve("other.registers")).exists();
        assertThat(elsewhere).doesNotExist();

        runWith(variables);
        assertThat(elsewhere.resolve("other.registers")).exists();
    }

    private void runWith(Map<String, String> variables, String... options) {
        ProcessBuilder run = new ProcessBuilder(ConclaveJar.bare("run", "--lock=a", "--decisions=0", "-c", "true"));
        run.command().addAll(List.of(options));
        run.environment().putAll(variables);
        assertThat(jar.finish(run)).isEqualTo(new Result(0, "", ""));
    }

    @Test
    void aMissingCommandIsReportedAsByAShell() {
        Result result = jar.finish("run", "--lock", "job", "--", sandbox.directory() + "/missing");

        assertThat(result.exitCode()).isEqualTo(127);
        assertThat(result.err()).hasLineCount(1).contains("missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--lock", "--election"})
    void givesUpWithItsOwnExitCodeAndNamesTheHolder(String kind) {
        Child holder = jar.start("run", kind, "job", "--no-wait", "--", "sh", "-c", "echo; read line");
        holder.readLine();

        Result noWait = jar.finish("run", kind, "job", "--no-wait", "--", "echo", "ran");
        Result timeout = jar.finish("run", kind, "job", "--timeout", "50ms", "-E", "9", "--", "echo", "ran");

        assertThat(noWait.exitCode()).isEqualTo(BUSY);
        assertThat(noWait.err()).hasLineCount(1).contains("process " + holder.pid() + " on");
        assertThat(timeout.exitCode()).isEqualTo(9);
        assertThat(noWait.out() + timeout.out()).isEmpty();
    }

    @Test
    void aStandbyTakesOverInALaterTerm() {
        Child leader = script("--election", "echo $CONCLAVE_TERM; read line");
        long term = Long.parseLong(leader.readLine());
        assertThat(jar.election().leader().orElseThrow().term()).isEqualTo(term);
        Child standby = script("--election", "echo $CONCLAVE_TERM");
        awaitError(standby, "process " + leader.pid() + " on");

        leader.send("");

        assertThat(Long.parseLong(standby.readLine())).isGreaterThan(term);
        assertThat(standby.awaitExit()).isZero();
    }

    @Test
    void forwardsSignalsAndHoldsOnUntilTheCommandEnds() {
        Child run = script(
                "--lock",
                "for s in USR1 USR2 TERM; do trap \"echo $s\" $s; done; echo; until read line; do :; done; exit 5");
        run.readLine();

        for (String signal : List.of("USR1", "USR2", "TERM")) {
            Child.signal(signal, run.pid());
            assertThat(run.readLine()).isEqualTo(signal);
        }

        assertThat(status().locks()).hasSize(1);
        run.send("");
        assertThat(run.awaitExit()).isEqualTo(5);
    }

    @Test
    void sigtermAlsoEndsWhatAScriptLeaves() {
        Child run = script("--lock", "sh -c 'echo; exec sleep 600'; true");
        run.readLine();

        Child.signal("TERM", run.pid());

        assertThat(run.awaitExit()).isEqualTo(143);
        assertThat(run.nextLine()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"TERM", "KILL"})
    void aWaiterThatIsSignalledNeverRunsItsCommand(String signal) {
        FencedLock lock = sandbox.open().lock("job");
        assertThat(lock.tryLock()).isTrue();
        Path trace = sandbox.directory().resolve("ran");
        Child waiter = script("--lock", "echo > " + trace);
        Sandbox.eventually().until(() -> waiter.process().children().anyMatch(RunIT::isShell));
        ProcessHandle shell = waiter.process().children().findAny().orElseThrow();

        Child.signal(signal, waiter.pid());

        assertThat(waiter.awaitExit()).isEqualTo(signal.equals("TERM") ? 143 : 137);
        lock.unlock();
        Sandbox.eventually().until(() -> !isShell(shell));
        assertThat(trace).doesNotExist();
    }

    private static boolean isShell(ProcessHandle process) {
        return process.info().command().orElse("").matches(".*(sh|busybox)");
    }

    @Test
    void waitsForTheChildrenThatTheCommandLeaves() {
        Child run = script("--lock", "exec 3<&0; read line <&3 & exit 4");
        awaitError(run, "Waiting for the processes that it left");
        assertThat(status().locks()).hasSize(1);

        run.send("");

        assertThat(run.awaitExit()).isEqualTo(4);
    }

    @Test
    void stopsTheCommandWhenTheFilesAreGone() throws IOException {
        Child run = script("--lock", "echo; exec sleep 600");
        run.readLine();

        Files.delete(sandbox.directory().resolve("test.registers"));

        assertThat(run.awaitExit()).isEqualTo(76);
        awaitError(run, "register file was deleted");
        assertThat(run.nextLine()).isEmpty();
    }

    @Test
    void anInteractiveCommandKeepsItsTerminal() {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/script")), "needs script(1)");
        List<String> run = jar.command("run", "--lock", "job", "--", "sh", "-c", "read line </dev/tty; echo got $line");
        Child terminal = jar.start(List.of("script", "-qec", "'" + String.join("' '", run) + "'", "/dev/null"));

        assertThat(terminal.ask("keys")).isEqualTo("keys");
        assertThat(terminal.readLine()).isEqualTo("got keys");
        assertThat(terminal.awaitExit()).isZero();
    }
}
