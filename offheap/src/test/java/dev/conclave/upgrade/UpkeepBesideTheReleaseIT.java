package dev.conclave.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.offheap.place.host.IdleDomain;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.process.Proc;
import dev.conclave.offheap.primitives.copy.DomainCopy;
import dev.conclave.offheap.tools.cli.ConclaveJar;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.upgrade.UpgradeIT.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A domain is resized or deleted while a JVM of the last release, or of this build, uses it or joins it. */
class UpkeepBesideTheReleaseIT {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @BeforeEach
    void buildTheRelease() throws Exception {
        Release.build();
    }

    private Child fork(Version version) {
        return version.fork(sandbox);
    }

    private DomainPaths paths() {
        return DomainPaths.of(Sandbox.DOMAIN, sandbox.directory());
    }

    private Result change(String command) {
        List<String> line = ConclaveJar.java("-jar", ConclaveJar.PATH.toString(), command);
        line.addAll(List.of(
                "--domain", Sandbox.DOMAIN, "--directory", sandbox.directory().toString()));
        line.addAll(command.equals("resize") ? List.of("--members", "3", "--names", "50") : List.of());
        return new ConclaveJar(sandbox).finish(line);
    }

    @Test
    void theReleaseKeepsItsDomainWhileItLivesAndFindsItsObjectsAfterAResize() {
        Child old = fork(Version.OLD);
        old.ask("create COMBINED");
        long token = Long.parseLong(old.ask("lock"));
        String lease = old.ask("lease");
        old.ask("test-and-set");
        old.ask("propose 1");
        for (String command : List.of("resize", "delete")) {
            assertThat(change(command).err()).contains("in use by process " + old.pid());
        }
        old.kill();

        assertThat(change("resize").exitCode()).isZero();

        Child next = fork(Version.OLD);
        assertThat(next.ask("open")).isEqualTo("[3, 50, 6, 3, COMBINED, 3]");
        assertThat(Long.parseLong(next.ask("lock"))).isGreaterThan(token);
        assertThat(next.ask("previous-died")).isEqualTo("true");
        assertThat(next.ask("release " + lease)).isEqualTo("true");
        assertThat(next.ask("test-and-set")).isEqualTo("true");
        assertThat(next.ask("propose 2")).isEqualTo("[1, é1, 1, é1]");
    }

    @ParameterizedTest
    @CsvSource({"OLD,locks the members file", "NEW,being resized or deleted"})
    void aJoinerIsRefusedMeanwhile(Version version, String reason) throws IOException {
        sandbox.open(builder -> builder.decisions(0)).close();
        Child joiner = fork(version);

        try (IdleDomain domain = IdleDomain.claim(paths(), Access.of(null))) {
            domain.replace(settings -> settings, (from, to) -> {
                assertThat(joiner.ask("try-open")).contains(reason);
                assertThat(change("delete").err()).contains("another process that is resizing or deleting it");
                DomainCopy.copy(from, to);
            });
            assertThat(joiner.ask("try-open")).contains(reason);
        }

        assertThat(joiner.ask("try-open")).isEqualTo("joined");
    }

    @ParameterizedTest
    @CsvSource({"OLD,resize", "OLD,delete", "NEW,resize"})
    void aJoinerThatOpenedTheOldFileNeverGetsIn(Version version, String command) throws IOException {
        sandbox.open(builder -> builder.decisions(0)).close();
        Child joiner = fork(version);
        joiner.ask("stall-open");
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + joiner.pid() + "/fd"))) {
            assertThat(descriptors.map(fd -> Proc.link(joiner.pid() + "/fd/" + fd.getFileName())))
                    .contains(paths().registers().toString(), paths().members().toString());
        }

        assertThat(change(command).exitCode()).isZero();

        assertThat(joiner.ask("finish-open")).contains("deleted or replaced");
        assertThat(joiner.ask("try-open")).isEqualTo("joined");
        assertThat(joiner.ask("try-lock")).isEqualTo("true");
        assertThat(sandbox.open().lock(Program.LOCK).tryLock()).isFalse();
    }
}
