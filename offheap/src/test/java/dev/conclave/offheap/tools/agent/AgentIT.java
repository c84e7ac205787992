package dev.conclave.offheap.tools.agent;

import static dev.conclave.offheap.tools.cli.ConclaveJar.awaitError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Backend;
import dev.conclave.Leader;
import dev.conclave.offheap.tools.cli.ConclaveJar;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AgentIT {
    private static final int LOST = 76;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    private String agent(Path file, String more) {
        return "-javaagent:" + file + "=domain=test, Election = main,directory=" + sandbox.directory() + more;
    }

    private Child start(String more, String... flags) {
        List<String> all = new ArrayList<>(List.of(flags));
        all.add(agent(ConclaveJar.PATH, more));
        return sandbox.fork(all, Application.class);
    }

    private Child standbyOf(Child leader) {
        Child standby = start("");
        awaitError(standby, "Standing by in the election \"main\"");
        assertThat(standby.errors()).contains("process " + leader.pid() + " on");
        return standby;
    }

    private static long term(Child application) {
        return Long.parseLong(application.readLine());
    }

    private Leader leader() {
        return jar.election().leader().orElseThrow();
    }

    @Test
    void oneStandbyStartsWhenTheLeaderIsKilledAndTheNextWhenMainReturns() {
        Child first = start("");
        long firstTerm = term(first);
        assertThat(firstTerm).isEqualTo(leader().term());
        List<Child> standbys = new ArrayList<>(List.of(standbyOf(first), standbyOf(first)));

        first.kill();
        Sandbox.eventually()
                .until(() -> standbys.stream().anyMatch(child -> child.errors().contains("Elected")));
        Child second =
                standbys.remove(leader().member().pid() == standbys.get(0).pid() ? 0 : 1);
        Child third = standbys.get(0);
        long secondTerm = term(second);
        assertThat(secondTerm).isGreaterThan(firstTerm);
        awaitError(third, "process " + second.pid() + " on");
        assertThat(third.errors()).doesNotContain("Elected");

        second.send("return");
        assertThat(second.awaitExit()).isZero();
        assertThat(term(third)).isGreaterThan(secondTerm);
    }

    @Test
    void aStandbyAnswersSigtermAndNeverStartsTheApplication() {
        Child leader = start("");
        term(leader);
        Child standby = standbyOf(leader);

        Child.signal("TERM", standby.pid());

        assertThat(standby.awaitExit()).isEqualTo(143);
        assertThat(standby.nextLine()).isEmpty();
        assertThat(standby.errors()).hasLineCount(1);
        assertThat(jar.election().candidates()).isOne();
    }

    @Test
    void aLeaderLeadsUntilItsShutdownHooksAreDone() {
        Child leader = start("");
        long term = term(leader);
        assertThat(leader.ask("hook")).isEqualTo("hooked");
        Child.signal("TERM", leader.pid());
        assertThat(leader.readLine()).isEqualTo("shutting down");

        Child standby = standbyOf(leader);
        assertThat(leader.ask("still here")).isEqualTo("still here");
        assertThat(leader().term()).isEqualTo(term);

        leader.send("done");
        assertThat(term(standby)).isGreaterThan(term);
    }

    @Test
    void aDeposedLeaderHaltsWithoutItsShutdownHooks() {
        Child leader = start(",lease=200ms");
        long term = term(leader);
        assertThat(leader.ask("hook")).isEqualTo("hooked");
        leader.freeze();
        assertThat(term(start(""))).isGreaterThan(term);

        leader.thaw();

        assertThat(leader.awaitExit()).isEqualTo(LOST);
        assertThat(leader.nextLine()).isEmpty();
    }

    @Test
    void losingTheFilesHaltsTheLeaderAndStopsTheStandby() throws IOException {
        Child leader = start("");
        term(leader);
        Child standby = standbyOf(leader);

        Files.delete(sandbox.directory().resolve("test.registers"));

        assertThat(leader.awaitExit()).isEqualTo(LOST);
        assertThat(standby.awaitExit()).isIn(69, LOST);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "=domain=test,election=main,leese=5s"})
    void aWrongOptionStopsTheJvmWithOneLine(String options) {
        Result result = jar.finish(Child.java(List.of("-javaagent:" + ConclaveJar.PATH + options), Application.class));

        assertThat(result.exitCode()).isEqualTo(64);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).hasLineCount(1).startsWith("conclave: The agent ");
    }

    @ParameterizedTest
    @EnumSource(names = {"JDK", "CHRONICLE"})
    void theApplicationKeepsItsOwnLibrariesAndGainsNoAccessToTheJdk(Backend backend) {
        Child application = start(
                backend == Backend.JDK ? "" : ",backend=chronicle",
                "-Dslf4j.provider=org.slf4j.simple.SimpleServiceProvider");
        long term = term(application);

        assertThat(leader().member().backend()).isEqualTo(backend);
        assertThat(application.errors()).doesNotContain("SLF4J");
        assertThat(application.ask("opened")).isEqualTo("false");
        assertThat(application.ask("loader")).isEqualTo("true");
        assertThat(application.ask("logger")).isEqualTo("SimpleLoggerFactory");
        assertThat(application.ask(Sandbox.DOMAIN)).isEqualTo("JDK sees 2");
        assertThat(leader().term()).isEqualTo(term);
    }

    @Test
    void theAgentAndTheApplicationCanEachRunChronicle() {
        Child application = start(",backend=chronicle", Child.CHRONICLE_FLAGS.toArray(String[]::new));
        term(application);

        assertThat(application.ask(Sandbox.DOMAIN)).isEqualTo("CHRONICLE sees 2");
    }

    @Test
    void theJarWorksUnderAnyName() throws IOException {
        Path copy =
                Files.createDirectory(sandbox.directory().resolve("a b%20!")).resolve("failover.jar");
        Files.copy(ConclaveJar.PATH, copy);

        Result result = jar.finish(ConclaveJar.java(agent(copy, ""), "--version"));

        assertThat(result.exitCode()).isZero();
        assertThat(result.err()).hasLineCount(1).contains("Elected");
    }
}
