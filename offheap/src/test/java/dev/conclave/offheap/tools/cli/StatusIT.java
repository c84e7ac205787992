package dev.conclave.offheap.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StatusIT {
    private static final long PID = ProcessHandle.current().pid();

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    @Test
    void showsWhoHoldsWhatWithoutTakingASlot() throws InterruptedException {
        Conclave member = sandbox.open(builder -> builder.members(1));
        Candidacy candidacy = member.election("scheduler").join();
        assertThat(candidacy.awaitLeadership(Child.PATIENCE)).isTrue();
        member.consensus("schema").propose("v7");
        assertThat(member.testAndSet("warm").testAndSet()).isFalse();
        long leased = member.lease("nightly").tryAcquire(Duration.ofHours(1)).orElseThrow();
        FencedLock lock = member.lock("invoice");
        lock.lock();
        try {
            Result table = jar.finish("status");
            assertThat(table.err()).isEmpty();
            assertThat(table.out())
                    .contains("1 of 1 members, 4 of 4096 names, 1 of 512 decisions")
                    .containsPattern("\n0 +" + PID + " .* alive\n")
                    .containsPattern("invoice +" + PID + "@.* " + lock.fencingToken() + " +\\d+[sm]")
                    .containsPattern("scheduler +" + PID + "@.* " + candidacy.term() + " ")
                    .containsPattern("nightly +" + leased + " +5\\dm")
                    .containsPattern("warm +set")
                    .containsPattern("schema +solo-fast +decided +v7");
            assertThat(jar.finish("status", "--json").out())
                    .hasLineCount(1)
                    .contains(
                            "\"capacity\":{\"members\":{\"used\":1,\"max\":1},",
                            "\"locks\":[{\"name\":\"invoice\",\"holder\":{\"slot\":0,\"pid\":" + PID + ",",
                            "\"token\":\"" + lock.fencingToken() + "\"",
                            "\"term\":\"" + candidacy.term() + "\"",
                            "\"testAndSets\":[\"warm\"]",
                            "\"decisions\":[{\"name\":\"schema\",\"algorithm\":\"solo-fast\",\"value\":\"v7\"}]");
        } finally {
            lock.unlock();
        }
    }

    @Test
    void showsWhoWaitsForALock() {
        Conclave member = sandbox.open();
        FencedLock lock = member.lock("job");
        assertThat(lock.tryLock()).isTrue();
        Child watch = jar.start("watch");
        assertThat(awaitLine(watch, "job ")).endsWith(" -");
        assertThat(member.longestWaiters()).isEmpty();

        Child waiter = jar.start("run", "--lock", "job", "true");

        assertThat(awaitLine(watch, "waits for lock \"job\"")).contains("process " + waiter.pid());
        assertThat(member.longestWaiters().get("job").pid()).isEqualTo(waiter.pid());
        assertThat(jar.finish("status").out()).containsPattern("job +" + PID + "@.* " + waiter.pid() + "@");
        assertThat(jar.finish("status", "--json").out()).contains("\"waiter\":{\"slot\":1,\"pid\":" + waiter.pid());
        waiter.kill();
        assertThat(member.longestWaiters()).isEmpty();
        lock.unlock();
    }

    @Test
    void aNameInTheWrongCaseGetsOnlyAHint() {
        String domain = sandbox.directory().getFileName().toString();
        String shouted = domain.toUpperCase(Locale.ROOT);
        sandbox.own(() -> Sandbox.delete(DomainPaths.of(domain, null).directory()));
        Conclave.builder(domain).decisions(0).open().close();
        sandbox.open();
        String directory = "--directory=" + sandbox.directory();

        assertThatThrownBy(() -> Conclave.builder(shouted).inspect())
                .hasMessageContaining("Did you mean \"" + domain + "\"?");
        for (String command : List.of("status", "watch")) {
            Result result = jar.finish(ConclaveJar.bare(command, "--domain=Test", directory));
            assertThat(result.exitCode()).isEqualTo(69);
            assertThat(result.err()).contains("Did you mean \"test\"?");
        }
        Result run =
                jar.finish(ConclaveJar.bare("run", "--domain=Test", directory, "--decisions=0", "--lock=a", "true"));
        assertThat(run.exitCode()).isZero();
        assertThat(run.err()).contains("Created domain \"Test\"", "there is a domain \"test\"");
    }

    @Test
    void watchFitsItsTerminalQuitsOnQAndRestoresTheModes() throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/script")), "needs script(1)");
        Conclave member = sandbox.open();
        for (int i = 0; i < 30; i++) {
            member.testAndSet("flag " + i).testAndSet();
        }
        String session =
                "stty rows 10 cols 45; modes=$(stty -g); TERM=xterm '" + String.join("' '", jar.command("watch"))
                        + "'; echo exit $?; test $modes = $(stty -g) && echo restored";
        Child terminal = jar.start(List.of("script", "-qec", session, "/dev/null"));

        List<String> screen = Stream.generate(terminal::readLine)
                .limit(9)
                .map(line -> line.replaceAll("\033\\[[?\\d]*\\w", ""))
                .toList();
        terminal.process().getOutputStream().write('q');
        terminal.process().getOutputStream().flush();

        assertThat(screen)
                .allMatch(line -> line.length() < 45)
                .last()
                .asString()
                .contains("more lines");
        awaitLine(terminal, "exit 0");
        assertThat(terminal.readLine()).isEqualTo("restored");
    }

    @Test
    void namesStayTextInAnyLocale() {
        String hostile = "é\033[2J\n\"\\\u009b\u202e";
        sandbox.open().consensus(hostile).propose(hostile);
        String escaped = "é\\u001b[2J\\u000a\\\"\\\\\\u009b\\u202e";
        ProcessBuilder table = new ProcessBuilder(jar.command("status"));
        table.environment().put("LC_ALL", "C");

        assertThat(jar.finish(table).out()).contains("\n" + escaped + " ").endsWith(" " + escaped + "\n");
        assertThat(jar.finish("status", "--json").out())
                .contains("\"name\":\"" + escaped + "\"", "\"value\":\"" + escaped + "\"");
    }

    @Test
    void saysThatEveryMemberIsDeadAndChangesNothing() throws IOException {
        Child holder = jar.start("run", "--lock", "job", "--", "sh", "-c", "echo held; read line");
        assertThat(holder.readLine()).isEqualTo("held");
        holder.kill();
        holder.close();
        Sandbox.eventually().until(() -> sandbox.builder().inspect().members().isEmpty());
        Map<Path, String> before = fingerprints();

        Result result = jar.finish("status");

        assertThat(result.exitCode()).isZero();
        assertThat(result.out())
                .contains("No member is alive: all are dead.")
                .containsPattern(holder.pid() + " .* dead\n")
                .containsPattern("job +dead ");
        assertThat(fingerprints()).isEqualTo(before);
    }

    @Test
    void listsTheDomainsOfADirectoryEvenIfOneIsDamaged() throws IOException {
        sandbox.open();
        Conclave.builder("idle").directory(sandbox.directory()).open().close();
        Files.writeString(sandbox.directory().resolve("broken.registers"), "not a register file");

        Result result = jar.finish(
                ConclaveJar.bare("status", "--directory", sandbox.directory().toString()));

        assertThat(result.exitCode()).isZero();
        assertThat(result.out()).containsPattern("\nidle +0 .*\ntest +1 ").contains("Cannot open domain \"broken\"");
    }

    @Test
    void watchTellsOfDeathsAndNewLeaders() {
        Child first = jar.start("run", "--election", "main", "--", "sh", "-c", "echo; read line");
        first.readLine();
        Child text = jar.start("watch");
        Child json = jar.start("watch", "--json");
        awaitLine(text, "ELECTION");
        assertThat(json.readLine()).contains("\"leader\":{\"slot\":0,\"pid\":" + first.pid(), "\"changes\":[]");

        first.kill();
        first.close();
        assertThat(awaitLine(text, " died")).matches("[\\d:.]{12} test: process " + first.pid() + " on \".*\" died");
        awaitLine(text, "election \"main\" has no leader");
        awaitLine(json, "\"kind\":\"died\"");

        sandbox.open().election("main").join();
        awaitLine(text, "election \"main\" is led by process " + PID);
        assertThat(awaitLine(json, "\"kind\":\"elected\"")).contains("\"leader\":{\"slot\":0,\"pid\":" + PID);
    }

    @Test
    void watchOutlivesTheDomainsFiles() throws IOException {
        sandbox.open().close();
        Child watch = jar.start("watch");
        awaitLine(watch, "No member is alive");

        Sandbox.delete(sandbox.directory());
        awaitLine(watch, "test: Cannot open");
        sandbox.open();

        awaitLine(watch, "process " + PID + " on");
    }

    private static String awaitLine(Child child, String text) {
        return Stream.generate(child::readLine)
                .filter(line -> line.contains(text))
                .findFirst()
                .orElseThrow();
    }

    private Map<Path, String> fingerprints() throws IOException {
        Map<Path, String> fingerprints = new TreeMap<>();
        try (Stream<Path> files = Files.walk(sandbox.directory())) {
            for (Path file : files.toList()) {
                int content = Files.isRegularFile(file) ? Arrays.hashCode(Files.readAllBytes(file)) : 0;
                fingerprints.put(file, Files.getLastModifiedTime(file) + " " + content);
            }
        }
        return fingerprints;
    }
}
