package dev.conclave.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.zookeeper.Tools.Result;
import dev.conclave.zookeeper.faults.Proxy;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The reports and the errors of {@code conclave.jar}. */
class CommandsIT {
    private static final String CREDENTIALS = "alice:open,sesame@";

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final Tools tools = new Tools(sandbox);

    private static void assertNoSecret(Result result) {
        assertThat(result.out() + result.err()).doesNotContain("alice", "open,", "sesame");
    }

    private void assertFails(ProcessBuilder command, int exitCode, String reason) throws IOException {
        Result result = tools.finish(command);
        assertThat(result.err()).hasLineCount(1).startsWith("conclave: ").contains(reason);
        assertThat(result.exitCode()).isEqualTo(exitCode);
        assertNoSecret(result);
    }

    @Test
    void theStatusShowsWhatMeansSomethingHereAndNoSecret() throws IOException {
        String address = tools.address(CREDENTIALS + Tools.server(), Tools.LONG);
        String location = tools.location(Tools.server());
        Conclave member = sandbox.open(builder -> builder.engine(address));
        long token = sandbox.own(member.lock("a").hold()).fencingToken();
        sandbox.own(member.semaphore("gpu", 2).hold());

        Result text = tools.finish(Tools.withVariable(address, tools.command("status")));
        Result json = tools.finish(tools.commandAt(address, "status", "--json"));

        assertThat(text.out())
                .startsWith("Domain test at " + location + "\nIn use: 1 members, 1 names, 0 decisions\n")
                .containsPattern("SLOT +PID +HOST +AGE\n0 +" + member.member().pid())
                .containsPattern("\na +.* " + token)
                .containsPattern("\ngpu +2 +0 ");
        assertThat(json.out())
                .contains(
                        "\"engine\":\"" + location + "\",\"directory\":null",
                        "\"strategy\":null",
                        "\"members\":{\"used\":1,\"max\":null}",
                        "\"backend\":null",
                        "\"token\":\"" + token + "\"");
        for (Result result : List.of(text, json)) {
            assertThat(result.out()).doesNotContain(Integer.toString(Integer.MAX_VALUE));
            assertThat(result.err()).isEmpty();
            assertNoSecret(result);
        }
        assertFails(tools.commandAt(tools.address(), "status"), 69, "denies access");
    }

    @Test
    void watchTellsOfChangesWithoutJoiningAndOutlastsAnOutage() throws IOException {
        Conclave member = tools.open();
        Proxy proxy = tools.proxy();
        Child watch = tools.start(tools.commandAt(
                tools.address(proxy.address(), Tools.LONG) + "&connect-timeout=3s", "watch", "--interval=50ms"));
        awaitLine(watch, "Domain test at ");

        try (Hold hold = member.lock("a").hold()) {
            awaitLine(watch, "with token " + hold.fencingToken());
            assertThat(member.status().members()).containsExactly(member.member());
        }
        awaitLine(watch, "lock \"a\" is free");
        proxy.cut();
        awaitLine(watch, "Cannot reach");
        proxy.heal();
        awaitLine(watch, "the domain was found");
    }

    private static void awaitLine(Child child, String text) {
        String line;
        do {
            line = child.readLine();
        } while (!line.contains(text));
    }

    @Test
    void anEnsembleThatDoesNotAnswerIsNamed() throws IOException {
        Proxy proxy = tools.proxy();
        proxy.cut();
        String address = tools.location(CREDENTIALS + proxy.address()) + "?connect-timeout=200ms";
        String reason = "Cannot reach domain \"test\" at " + tools.location(proxy.address());

        assertFails(tools.commandAt(address, "run", "--lock=a", "true"), 69, reason);
        assertFails(tools.commandAt(address, "status"), 69, reason);
        assertFails(Tools.withVariable(address, tools.agent("")), 69, reason);
    }

    @Test
    void aMistypedEnsembleInTheVariableIsNotTakenForTheHostEngine() throws IOException {
        String servers = CREDENTIALS + Tools.server();
        String reason = "CONCLAVE_ENGINE names no engine";

        assertFails(Tools.withVariable("zookeper://" + servers, tools.command("run", "--lock=a", "true")), 64, reason);
        assertFails(Tools.withVariable("\"zookeeper://" + servers + "\"", tools.agent("")), 64, reason);
        assertFails(Tools.withVariable(servers, tools.command("status")), 64, reason);
    }

    @Test
    void aMistakeGetsOneLineWithNoSecretAndCreatesNothing() throws Exception {
        String address = tools.location(CREDENTIALS + Tools.server());

        assertFails(tools.commandAt(address, "resize", "--names=9"), 64, "cannot resize");
        assertFails(Tools.withVariable(address, tools.command("delete")), 64, "CONCLAVE_ENGINE names, cannot delete");
        assertFails(Tools.withVariable(address, tools.command("delete", "--engine=host")), 69, "no such domain");
        assertFails(Tools.java("-jar", Tools.JAR, "status", "--engine", address), 64, "Give --domain");
        assertFails(tools.commandAt(address, "forget", "--all"), 69, "no such domain");
        assertFails(tools.commandAt(address + "?timeout=5s", "status"), 64, "malformed");
        assertFails(tools.command("status", "--engin", address), 64, "Did you mean --engine?");
        assertFails(tools.command("status", address), 64, "Unmatched argument");
        assertFails(tools.agent(",engine=" + address), 64, "Quote a value");

        assertThat(Servers.onlooker()
                        .checkExists()
                        .forPath("/" + sandbox.directory().getFileName()))
                .isNull();
    }
}
