package dev.conclave.offheap.tools.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.Backend;
import dev.conclave.FencedLock;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Jdks;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The jar under cron's locale, under a strict umask, and with a {@code java} that has file capabilities. */
class OrdinaryHostsIT {
    private static final int ALICE = 61001;
    private static final int BOB = 61002;
    private static final int TEAM = 61100;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    /** For copies that other users can read. Unlike {@code /dev/shm}, it is seldom mounted {@code nosuid}. */
    @TempDir
    Path home;

    @Test
    void theCommandAndTheAgentStartInAWorkingDirectoryThatJdk17CannotSpell() throws IOException {
        Result run = underCron(jar.command("run", "--lock", "job", "--", "sh", "-c", "basename \"$(pwd -P)\""));
        assertThat(run).isEqualTo(new Result(0, "caf\u00e9\n", ""));
        assertThat(underCron(jar.command("status")).exitCode()).isZero();
        assertThat(underCron(agent(sandbox.directory().toString())).err()).contains("Elected");

        assertThat(underCron(agent(sandbox.directory() + ",backend=chronicle")).err())
                .contains("cannot spell its working directory", "LC_ALL=C.UTF-8");
    }

    @Test
    void theyRefuseADirectoryThatTheyCannotSpell() throws IOException {
        for (List<String> command : List.of(
                agent("locks"),
                ConclaveJar.bare("run", "--domain", "test", "--directory", "locks", "--lock", "job", "--", "true"),
                ConclaveJar.bare("status", "--domain", "test", "--directory", "locks"),
                ConclaveJar.bare("status", "--directory", "."))) {
            Result result = underCron(command);
            assertThat(result.exitCode()).as("%s", command).isEqualTo(69);
            assertThat(result.err()).contains("cannot spell", "LC_ALL=C.UTF-8");
        }
        List<String> named = ConclaveJar.bare("run", "--domain", "test", "--lock", "job", "--directory");
        for (String locale : List.of("C", "C.UTF-8")) {
            String script = "exec \"$@\" \"$(printf 'caf\\351')\" -- true";
            Result result = finish(under(List.of("env", "LC_ALL=" + locale, "sh", "-c", script, "sh"), named));
            assertThat(result.exitCode()).isIn(64, 69);
            assertThat(result.err()).contains("locale");
        }

        assertThat(shell("find . -mindepth 1").out()).isEqualTo("./caf\u00e9\n");
    }

    @Test
    void autoTakesChronicleInTheAgentsClassLoader() {
        List<String> command = agent(sandbox.directory() + ",backend=auto");
        command.addAll(1, Child.CHRONICLE_FLAGS);
        sandbox.open().election("job").join();
        Sandbox.eventually()
                .until(() -> !sandbox.builder().inspect().elections().isEmpty()
                        && jar.election().leader().isPresent());

        ConclaveJar.awaitError(jar.start(command), "Standing by");

        assertThat(sandbox.builder().inspect().members().get(1).backend()).isEqualTo(Backend.CHRONICLE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"077", "022"})
    void aGroupSharesTheParentsThatConclaveCreates(String umask) {
        shell("chmod 1777 . && chmod 755 %s && install -m 644 %s %1$s".formatted(home, ConclaveJar.PATH));
        Path parent = sandbox.directory().resolve("a/b");

        assertThat(runInGroup(ALICE, umask, parent.resolve("locks"))).isEqualTo(new Result(0, "", ""));
        assertThat(runInGroup(BOB, umask, parent.resolve("locks"))).isEqualTo(new Result(0, "", ""));
        assertThat(runInGroup(BOB, umask, parent.resolve("more"))).isEqualTo(new Result(0, "", ""));

        String above = umask.equals("077") ? "770" : "775";
        assertThat(shell("find . -mindepth 1 -type d -printf '%P %m %G\\n' | sort")
                        .out()
                        .lines())
                .containsExactly(
                        "a " + above + " " + TEAM,
                        "a/b " + above + " " + TEAM,
                        "a/b/locks 770 " + TEAM,
                        "a/b/more 770 " + TEAM);
    }

    @Test
    void withFileCapabilitiesTheCommandGetsItsInputAndEnvironmentAndReturnsItsCode() throws IOException {
        List<String> run = runWithCapabilities("sh", "-c", "read line; echo $line $CONCLAVE_TOKEN; exit 3");
        Child wrapper = jar.start(run);
        assertThat(wrapper.ask("hello")).matches("hello \\d+");
        assertThat(wrapper.awaitExit()).isEqualTo(3);

        assertThat(finish(under(List.of("env", "a.b=c"), runWithCapabilities("printenv", "a.b"))))
                .isEqualTo(new Result(0, "c\n", ""));
    }

    @Test
    void withFileCapabilitiesAKilledWrapperKeepsItsLockForItsCommandAndAKilledStandbyLeavesNoProcess()
            throws Exception {
        Child wrapper = jar.start(runWithCapabilities("sh", "-c", "echo $$; exec sleep 600"));
        ProcessHandle command =
                ProcessHandle.of(Long.parseLong(wrapper.readLine())).orElseThrow();
        sandbox.own(command::destroyForcibly);
        Child standby = jar.start(runWithCapabilities("touch", sandbox.directory() + "/ran"));
        Sandbox.eventually().until(() -> standby.process().children().count() == 2);
        List<ProcessHandle> shells = standby.process().children().toList();

        standby.kill();
        wrapper.kill();

        Sandbox.eventually()
                .until(() ->
                        shells.stream().allMatch(shell -> shell.info().command().isEmpty()));
        assertThat(sandbox.directory().resolve("ran")).doesNotExist();
        FencedLock lock =
                sandbox.open(builder -> builder.group(Integer.toString(TEAM))).lock("job");
        assertThat(lock.tryLock()).isFalse();
        command.destroyForcibly();
        assertThat(lock.tryLock(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
        lock.unlock();
    }

    private static List<String> agent(String directory) {
        return ConclaveJar.java(
                "-javaagent:" + ConclaveJar.PATH + "=domain=test,election=job,directory=" + directory, "--version");
    }

    private Result underCron(List<String> command) throws IOException {
        command.set(0, Jdks.java(17));
        String script = "name=$(printf 'caf\\303\\251'); mkdir -p $name; cd $name; exec \"$@\"";
        return finish(under(List.of("env", "LC_ALL=C", "sh", "-ec", script, "sh"), command));
    }

    private Result runInGroup(int user, String umask, Path directory) {
        List<String> run = sharedRun(directory, "true");
        return finish(as(user, under(List.of("sh", "-c", "umask " + umask + "; exec \"$@\"", "sh"), run)));
    }

    private List<String> sharedRun(Path directory, String... command) {
        List<String> run = ConclaveJar.java("-jar", home.resolve("conclave.jar").toString(), "run", "--domain", "test");
        run.addAll(List.of("--directory", directory.toString(), "--group", "" + TEAM, "--lock", "job", "--"));
        run.addAll(List.of(command));
        return run;
    }

    private List<String> runWithCapabilities(String... command) throws IOException {
        Path java = home.resolve("bin/java");
        List<String> inHome = as(ALICE, List.of("env", "-C", home.toString()));
        if (Files.notExists(java)) {
            copyLauncher(java);
            Result granted = shell("""
                    chmod 1777 . && cp %s %s && cd %2$s && chmod 755 bin bin/java && chown -R %d . && chmod 700 . &&
                    setcap cap_net_bind_service=ep bin/java""".formatted(ConclaveJar.PATH, home, ALICE));
            assumeTrue(granted.exitCode() == 0, granted.err());
            Result trial = finish(under(inHome, List.of(java.toString(), "--version")));
            assumeTrue(trial.exitCode() == 0, trial.err());
            assumeTrue(!finish(List.of("findmnt", "-T", home.toString())).out().contains("nosuid"), "mounted nosuid");
        }
        List<String> run = sharedRun(sandbox.directory(), command);
        run.set(0, java.toString());
        return under(inHome, run);
    }

    /** The loader ignores {@code $ORIGIN} in a program with capabilities, so the copy looks for its library in ./lib. */
    private void copyLauncher(Path copy) throws IOException {
        Path jdk = Path.of(System.getProperty("java.home"));
        String origin = "$ORIGIN/../lib";
        Files.createDirectory(copy.getParent());
        Files.writeString(
                copy,
                Files.readString(jdk.resolve("bin/java"), ISO_8859_1)
                        .replace(origin, "lib" + "\0".repeat(origin.length() - "lib".length())),
                ISO_8859_1);
        for (String folder : List.of("lib", "conf")) {
            Path link = Files.createSymbolicLink(home.resolve(folder), jdk.resolve(folder));
            sandbox.own(() -> Files.deleteIfExists(link));
        }
    }

    /** Skips the test without the right to become another user. */
    private List<String> as(int user, List<String> command) {
        List<String> setpriv = List.of("env", "setpriv", "--reuid=" + user, "--regid=" + user, "--groups=" + TEAM);
        assumeTrue(finish(under(setpriv, List.of("true"))).exitCode() == 0, "needs the right to change users");
        return under(setpriv, command);
    }

    private static List<String> under(List<String> wrapper, List<String> command) {
        List<String> whole = new ArrayList<>(wrapper);
        whole.addAll(command);
        return whole;
    }

    private Result shell(String script) {
        return finish(List.of("sh", "-c", script));
    }

    private Result finish(List<String> command) {
        return jar.finish(
                new ProcessBuilder(command).directory(sandbox.directory().toFile()));
    }
}
