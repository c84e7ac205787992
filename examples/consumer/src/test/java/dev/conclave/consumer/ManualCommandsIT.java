package dev.conclave.consumer;

import static dev.conclave.testing.Sandbox.eventually;
import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.consumer.Page.Block;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.yaml.snakeyaml.Yaml;

/** Runs the manual's own commands in real processes, and expects what the pages say. */
class ManualCommandsIT {
    /** The commands that no test runs, and why. */
    private static final Map<String, String> NOT_RUN = Map.of(
            "mvn verify", "It is the build that runs this test.",
            "mvn -q -Ddemo", "It builds in this checkout. DemoTest runs the demo.",
            "mvn -Plong -pl offheap -am test -Dtest='ChaosTest#tenThousand*'", "It is the long chaos run.");

    /** Output, and what {@link ManualIT} checks. A block in any other language is there to be run. */
    private static final List<String> NOT_COMMANDS = List.of("text", "java", "xml", "properties");

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private ScratchHost host;

    @BeforeEach
    void furnishTheHost() throws IOException {
        host = sandbox.own(new ScratchHost(sandbox));
        host.installJars(".");
        host.installProgram("backup.sh", "echo $CONCLAVE_TOKEN; read -r done");
    }

    @Test
    void everyOtherCommandOfTheManualIsAListedException() throws IOException {
        List<Block> run = Stream.of(getClass().getDeclaredMethods())
                .flatMap(test -> Stream.of(test.getParameters()))
                .map(parameter -> parameter.getAnnotation(Snippet.class))
                .filter(Objects::nonNull)
                .map(Snippet.Resolver::find)
                .toList();
        Stream<String> others = Page.all().stream()
                .flatMap(page -> page.blocks().stream())
                .filter(block -> !NOT_COMMANDS.contains(block.language()) && !run.contains(block))
                .flatMap(block -> block.text().lines())
                .map(line -> line.replaceFirst(" +# .*", ""));

        assertThat(others)
                .as("The lines of the blocks that no test here takes as a @Snippet")
                .hasSameElementsAs(NOT_RUN.keySet());
    }

    @Test
    void theAgentHoldsACopyBackUntilTheLeaderIsKilled(
            @Snippet(page = "agent.md", with = "election=main") String command,
            @Snippet(page = "agent.md", with = "Standing by") String messages)
            throws IOException {
        Copies copies = startCopies(command, command);

        copies.leader().kill();

        copies.assertTheStandbyTakesOver();
        eventually()
                .untilAsserted(
                        () -> assertThat(shape(copies.standby().errors())).isEqualTo(shape(messages)));
    }

    @Test
    void quotesKeepACommaInAnOptionOfTheAgent(@Snippet(page = "agent.md", with = "eu,main") String command)
            throws IOException {
        long term = Long.parseLong(host.exec(command).readLine());

        assertThat(join("orders").election("eu,main").leader())
                .hasValueSatisfying(leader -> assertThat(leader.term()).isEqualTo(term));
    }

    @Test
    void runHoldsTheLockAndThenStatusAndWatchShowTheDomain(
            @Snippet(page = "command-line.md", with = "backup.sh") String script) throws IOException {
        Child shell = host.start(script);
        long token = Long.parseLong(shell.readLine());
        FencedLock lock = join("orders").lock("backup");
        assertThat(lock.tryLock()).isFalse();

        shell.send("done");
        String heading = "Domain " + host.domain("orders");
        awaitLine(shell, heading); // From status.
        awaitLine(shell, heading); // From watch.

        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.fencingToken()).isGreaterThan(token);
        awaitLine(shell, "lock \"backup\"", Long.toString(lock.fencingToken()));
        lock.unlock();
    }

    @Test
    void aDetachedDaemonOutlivesRun(@Snippet(page = "command-line.md", with = "my-daemon") String script)
            throws IOException {
        host.installProgram("start.sh", script);
        host.installProgram("/usr/bin/my-daemon", "echo $$ > draft; mv draft daemon.pid; exec sleep 600");

        Child run = host.exec("java -jar conclave.jar run --domain jobs --lock start -- ./start.sh");
        Path pid = host.path("daemon.pid");
        eventually().until(() -> Files.exists(pid));
        ProcessHandle daemon =
                ProcessHandle.of(Long.parseLong(Files.readString(pid).strip())).orElseThrow();
        sandbox.own(daemon::destroyForcibly);

        assertThat(run.awaitExit()).isZero();
        assertThat(daemon.isAlive()).isTrue();
    }

    @Test
    void theAgreementExamplesDecideOnce(@Snippet(page = "agreement.md", with = "example()") String script)
            throws IOException {
        List<String> first = host.run(script).lines().toList();
        List<String> second = host.run(script.replace("v7 42", "v8 43")).lines().toList();

        assertThat(first).hasSize(3).startsWith("Hello from the first process", "Agreed on schema v7 and seed 42");
        assertThat(first.get(2))
                .isIn("Spooling to " + host.path("/tmp/try/a"), "Spooling to " + host.path("/tmp/try/b"));
        assertThat(second).containsExactly("Somebody else was first", first.get(1), first.get(2));
    }

    @Test
    void twoBoxOfficesSellASeatOnceAndOneReports(
            @Snippet(page = "spring.md", with = "guest=a") String script,
            @Snippet(page = "spring.md", with = "resign") String resign)
            throws IOException {
        assumeFalse(host.run("command -v curl || true").isEmpty(), "curl is not installed");
        List<Child> offices = startOffices(script, "--conclave.actuator.allow-resign=true");
        assertASeatIsSoldOnce(offices, script);

        String report = "Reported .* term (\\d+)";
        Predicate<Child> reports = office -> !matches(report, office.errors()).isEmpty();
        eventually().until(() -> offices.stream().anyMatch(reports));
        offices.sort(comparing(reports::test));
        Child follower = offices.get(0);
        Child leader = offices.get(1);
        long term = Long.parseLong(awaitLog(leader, report));
        assertThat(follower.errors()).doesNotContainPattern(report);

        leader.kill();

        long next = Long.parseLong(awaitLog(follower, report));
        assertThat(next).isGreaterThan(term);

        String port = awaitLog(follower, "Tomcat started on port (\\d+) ");
        assertThat(host.run(resign.replace(matches("port=(\\d+)", script).get(0), port)))
                .contains("\"outcome\":\"RESIGNED\"");
        eventually()
                .until(() -> matches(report, follower.errors()).stream().anyMatch(now -> Long.parseLong(now) > next));
    }

    @Test
    void twoBoxOfficesWithSeparateDirectoriesMeetInZooKeeper(
            @Snippet(page = "spring.md", with = "active=cluster") String script,
            @Snippet(page = "spring.md", with = "guest=a") String requests)
            throws IOException {
        assumeFalse(host.run("command -v curl || true").isEmpty(), "curl is not installed");
        Child server = host.exec(
                "env >&2 " + matches("(?m)^(java .* zookeeper) ", script).get(0) + " 0");

        String address = awaitLog(server, "listens on (\\S+),");

        assertASeatIsSoldOnce(startOffices(script, "--box-office.zookeeper=" + address), requests);
    }

    private List<Child> startOffices(String script, String option) throws IOException {
        List<Child> offices = new ArrayList<>();
        for (String command : matches("(?m)^(java .*port=.*)", script)) {
            // The log goes to standard error, where awaitLog looks.
            offices.add(host.exec("env >&2 CONCLAVE_DOMAIN=" + host.domain("box-office") + " "
                    + command.replaceFirst("port=\\d+", "port=0 --box-office.report-every=100ms " + option)));
        }
        return offices;
    }

    private void assertASeatIsSoldOnce(List<Child> offices, String script) throws IOException {
        List<String> documented = matches("port=(\\d+)", script);
        List<String> ports = offices.stream()
                .map(office -> awaitLog(office, "Tomcat started on port (\\d+) "))
                .toList();
        List<String> answers = new ArrayList<>();
        for (String request : matches("(?m)^(curl .*)", script)) {
            answers.add(host.run(Pattern.compile("(?<=:)\\d+(?=/)")
                    .matcher(request)
                    .replaceAll(port -> ports.get(documented.indexOf(port.group())))));
        }

        assertThat(answers)
                .satisfiesExactly(
                        ticket -> assertThat(ticket).containsPattern("\"guest\":\"a\",\"token\":\"\\d+\""),
                        refusal -> assertThat(refusal).contains("\"status\":409"));
        assertThat(host.run("curl 127.0.0.1:" + ports.get(0) + "/actuator/conclave"))
                .contains(
                        "\"pid\":" + offices.get(0).pid(),
                        "\"pid\":" + offices.get(1).pid());
    }

    @Test
    void twoCopiesOfTheSystemdUnitFailOver(
            @Snippet(page = "deployment.md", with = "[Service]") String text,
            @Snippet(page = "deployment.md", with = "sudo") String status)
            throws IOException {
        Properties unit = new Properties();
        unit.load(new StringReader(text));
        String command = unit.getProperty("ExecStart");
        host.installJars("/opt/orders");
        host.installProgram("/usr/bin/sudo", "[ \"$1 $2\" = '-u " + unit.get("User") + "' ] && shift 2 && exec \"$@\"");
        String directory = "/run/" + unit.get("RuntimeDirectory");
        host.run("install -d -m " + unit.get("RuntimeDirectoryMode") + " " + directory);

        Copies copies = startCopies(command, command);

        assertThat(host.path(directory)).isNotEmptyDirectory();
        assertThat(host.run(status))
                .containsPattern("main +" + copies.leader().pid() + "@")
                .containsPattern(" " + copies.standby().pid() + " .* alive");
        Child.signal("TERM", copies.leader().pid());
        assertThat(copies.leader().awaitExit()).hasToString(unit.getProperty("SuccessExitStatus"));
        copies.assertTheStandbyTakesOver();
        assertThat(host.exec(command.replace("election=", "elektion=")).awaitExit())
                .hasToString(unit.getProperty("RestartPreventExitStatus"));
    }

    @Test
    void theServicesOfTheComposeFileFailOver(@Snippet(page = "deployment.md", with = "services:") String text)
            throws IOException {
        Map<String, Map<String, Map<String, List<String>>>> file = new Yaml().load(text);
        List<String> commands = file.get("services").values().stream()
                .map(service -> service.get("command").stream().collect(joining("' '", "'", "'")))
                .toList();
        host.installJars("/app");
        Path volume = Files.createDirectory(host.path("/conclave"));

        Copies copies = startCopies(commands.get(0), commands.get(1));
        copies.leader().kill();

        copies.assertTheStandbyTakesOver();
        assertThat(volume).isNotEmptyDirectory();
        assertThat(file.get("services").values())
                .hasSize(2)
                .allSatisfy(
                        service -> assertThat(service.get("volumes")).contains("./app:/app:ro", "conclave:/conclave"));
    }

    @Test
    void aGroupSharesTheFilesOfADomain(@Snippet(page = "deployment.md", with = "--group") String script)
            throws IOException {
        Child shell = host.start(script);
        assertThat(Long.parseLong(shell.readLine())).isPositive();
        shell.send("done");

        assertThat(shell.awaitExit()).isZero();
        assertThat(Checkout.find(host.path("/run/jobs"), "*"))
                .isNotEmpty()
                .map(file -> PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .containsOnly("rw-rw----");
    }

    /** Two copies of app.jar under the agent. */
    private record Copies(Child leader, long term, Child standby) {
        void assertTheStandbyTakesOver() {
            assertThat(Long.parseLong(standby.readLine())).isGreaterThan(term);
        }
    }

    private Copies startCopies(String first, String second) throws IOException {
        Child leader = host.exec(first);
        long term = Long.parseLong(leader.readLine());
        Child standby = host.exec(second);
        assertThat(awaitLog(standby, "Standing by .* leads in term (\\d+)")).isEqualTo(Long.toString(term));
        return new Copies(leader, term, standby);
    }

    private Conclave join(String domain) {
        return sandbox.own(Conclave.open(host.domain(domain)));
    }

    /** Leaves out of messages what differs from run to run. */
    private String shape(String messages) {
        return messages.strip()
                .replace(host.domain("orders"), "orders")
                .replaceAll(" on \".*?\"", " on HOST")
                .replaceAll("\\d+", "N");
    }

    /** Reads standard output up to a line that has all these parts. */
    private static void awaitLine(Child child, String... parts) {
        String line;
        do {
            line = child.readLine();
        } while (!Stream.of(parts).allMatch(line::contains));
    }

    /** Waits for a pattern on standard error, and returns its group. */
    private static String awaitLog(Child child, String pattern) {
        eventually()
                .pollInterval(Duration.ofMillis(20))
                .atMost(Child.PATIENCE.multipliedBy(3))
                .failFast(() ->
                        assertThat(child.process().isAlive()).as(child.errors()).isTrue())
                .untilAsserted(() -> assertThat(child.errors()).containsPattern(pattern));
        return matches(pattern, child.errors()).get(0);
    }

    private static List<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
