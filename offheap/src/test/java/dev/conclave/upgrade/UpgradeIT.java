package dev.conclave.upgrade;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Strategy;
import dev.conclave.chaos.Witness;
import dev.conclave.offheap.tools.cli.ConclaveJar;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** JVMs of the last release beside JVMs of this build. */
class UpgradeIT {
    enum Version {
        OLD,
        NEW;

        Child fork(Sandbox sandbox) {
            Child child = sandbox.fork(this == OLD ? List.of("-cp", Release.classPath()) : List.of(), Program.class);
            assertThat(child.ask("origin").endsWith("-0.1.0.jar"))
                    .as("Whether the %s JVM runs the release", this)
                    .isEqualTo(this == OLD);
            return child;
        }

        Version other() {
            return this == OLD ? NEW : OLD;
        }
    }

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    /** Before each, so that each is reported as skipped where there is no history. */
    @BeforeEach
    void buildTheRelease() throws Exception {
        Release.build();
    }

    @ParameterizedTest
    @EnumSource(Strategy.class)
    void aFileOfTheReleaseOpensWithEveryKindOfObjectInIt(Strategy strategy) throws IOException {
        for (String disk : List.of("a", "b", "c")) {
            Files.createDirectory(sandbox.directory().resolve(disk));
        }
        Child old = fork(Version.OLD);
        Child current = fork(Version.NEW);
        String settings = old.ask("create " + strategy);
        long token = number(old, "lock");
        old.ask("join");
        long term = number(old, "await-term");
        long lease = number(old, "lease");
        assertThat(old.ask("test-and-set")).isEqualTo("false");
        old.ask("propose 1");
        String disk = old.ask("choose a b c");
        assertThat(current.ask("inspect"))
                .isEqualTo(old.ask("inspect"))
                .contains("" + old.pid(), "" + token, "" + term, "" + lease, "flag", "é1");

        old.kill();

        assertThat(current.ask("open")).isEqualTo(settings);
        assertThat(number(current, "lock")).isGreaterThan(token);
        assertThat(current.ask("previous-died")).isEqualTo("true");
        current.ask("join");
        assertThat(number(current, "await-term")).isGreaterThan(term);
        assertThat(number(current, "lease")).isZero();
        assertThat(current.ask("release " + lease)).isEqualTo("true");
        assertThat(number(current, "lease")).isGreaterThan(lease);
        assertThat(current.ask("test-and-set")).isEqualTo("true");
        assertThat(current.ask("propose 2")).isEqualTo("[1, é1, 1, é1]");
        assertThat(current.ask("choose c a b")).isEqualTo(disk);
    }

    @ParameterizedTest
    @EnumSource(Version.class)
    void eachVersionWaitsForTheOtherWhileItIsFrozenAndTakesOverWhenItIsKilled(Version creator) {
        Child holder = fork(creator);
        holder.ask("create COMBINED");
        long token = number(holder, "lock");
        holder.ask("join");
        long term = number(holder, "await-term");

        for (Version version : List.of(creator.other(), creator)) {
            holder.freeze();
            Child successor = open(version);
            assertThat(number(successor, "join")).as("Candidates").isEqualTo(2);
            assertThat(successor.ask("try-lock")).isEqualTo("false");
            assertThat(number(successor, "leader")).isEqualTo(holder.pid());
            assertThat(successor.ask("leads")).isEqualTo("false");
            successor.send("lock");

            holder.kill();

            long nextToken = Long.parseLong(successor.readLine());
            long nextTerm = number(successor, "await-term");
            assertThat(nextToken).isGreaterThan(token);
            assertThat(nextTerm).isGreaterThan(term);
            assertThat(successor.ask("previous-died")).isEqualTo("true");
            holder = successor;
            token = nextToken;
            term = nextTerm;
        }
    }

    @ParameterizedTest
    @EnumSource(Version.class)
    void bothVersionsContendWithOneHolderAndOneLeaderWhileBothAreKilled(Version creator) throws IOException {
        Witness witness = new Witness(sandbox.directory());
        List<Child> running = new ArrayList<>();
        for (int number = 1; number <= 9; number++) {
            Child member = fork(number % 2 == 1 ? creator : creator.other());
            member.ask(number == 1 ? "create COMBINED" : "open");
            member.ask("contend " + number);
            running.add(member);
            if (running.size() > 3) {
                witness.killing(number - 3);
                running.remove(0).kill();
                witness.killedOne();
            }
            for (Child survivor : running) {
                awaitMore(survivor, "holds");
                awaitMore(survivor, "terms");
            }
            witness.check();
        }
    }

    @ParameterizedTest
    @EnumSource(Version.class)
    void aKilledRunKeepsTheOtherVersionOutUntilItsCommandEnds(Version version) throws IOException {
        Path proceed = Files.createFile(sandbox.directory().resolve("proceed"));
        Path jar = version == Version.OLD ? Release.CONCLAVE_JAR : ConclaveJar.PATH;
        String script = "echo $CONCLAVE_TOKEN; while [ -e " + proceed + " ]; do sleep 0.01; done";
        List<String> run = ConclaveJar.java("-jar", jar.toString(), "run", "--lock", Program.LOCK);
        run.addAll(List.of(
                "--domain", Sandbox.DOMAIN, "--directory", sandbox.directory().toString()));
        run.addAll(List.of("--", "sh", "-c", script));
        Child wrapper = sandbox.own(new Child(new ProcessBuilder(run)));
        long token = Long.parseLong(wrapper.readLine());
        Child member = open(version.other());
        assertThat(member.ask("try-lock")).isEqualTo("false");

        wrapper.kill();
        assertThat(member.ask("try-lock")).isEqualTo("false");
        Files.delete(proceed);

        assertThat(number(member, "lock")).isGreaterThan(token);
        assertThat(member.ask("previous-died")).isEqualTo("true");
    }

    private Child open(Version version) {
        Child member = fork(version);
        member.ask("open");
        return member;
    }

    private Child fork(Version version) {
        return version.fork(sandbox);
    }

    private static long number(Child child, String question) {
        return Long.parseLong(child.ask(question));
    }

    private static void awaitMore(Child child, String counter) {
        long before = number(child, counter);
        eventually().until(() -> number(child, counter) > before + 2);
    }
}
