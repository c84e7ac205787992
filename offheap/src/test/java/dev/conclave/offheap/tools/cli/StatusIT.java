package dev.conclave.offheap.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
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
