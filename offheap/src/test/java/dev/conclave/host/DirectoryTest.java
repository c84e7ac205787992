package dev.conclave.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where a domain's files go, who may use them, and which file systems will do. */
class DirectoryTest extends Host {
    private static final int ALICE = 61001;
    private static final int BOB = 61002;
    private static final int CAROL = 61003;
    private static final int TEAM = 61100;

    private final String domain = "test-" + UUID.randomUUID();
    private final Path byDefault = Path.of("/dev/shm/conclave-" + domain);

    @BeforeEach
    void removeDefaultDirectoryAfterwards() {
        sandbox.own(() -> Sandbox.delete(byDefault));
    }

    @Test
    void theDefaultDirectoryIsPrivateWhateverTheUmask() throws IOException {
        Remote member = startUnder(List.of("sh", "-c", "umask 0; exec \"$@\"", "sh"));
        member.run("open default " + domain + " " + SMALL);

        assertThat(permissions(byDefault)).isEqualTo("rwx------");
        assertThat(list(byDefault))
                .hasSize(3)
                .allMatch(file -> permissions(file).equals("rw-------"));
    }

    @Test
    void theDefaultIsUnderTheTemporaryDirectoryWhereThereIsNoDevShm(@TempDir Path temporary) {
        Remote member = startUnder(afterMounting("mount -t tmpfs none /dev"), "-Djava.io.tmpdir=" + temporary);
        member.run("open default " + domain + " " + SMALL);

        assertThat(temporary.resolve("conclave-" + domain).resolve(domain + ".registers"))
                .isRegularFile();
    }

    @Test
    void refusesWhatSomebodyPreparedAtTheDefaultPath() throws IOException {
        Files.createSymbolicLink(byDefault, sandbox.directory());
        assertRefused(Conclave.builder(domain)).hasMessageContaining("symbolic link");
        assertThat(list(sandbox.directory())).isEmpty();
        Files.delete(byDefault);

        Files.createFile(byDefault);
        assertRefused(Conclave.builder(domain)).hasMessageContaining("ot a directory");
        Files.delete(byDefault);

        shell("mkdir -m 777 " + byDefault);
        assertRefused(Conclave.builder(domain)).hasMessageContaining("open it to other users");
        assertThat(list(byDefault)).isEmpty();
    }

    @Test
    void refusesAnythingButRegularFilesUnderTheDomainsNames() throws IOException {
        open().close();
        for (Path file : List.of(registers(), members())) {
            shell("mv " + file + " elsewhere; ln -s elsewhere " + file);
            assertRefused(sandbox.builder()).hasMessageContaining("symbolic link");
            shell("rm " + file + "; mkfifo " + file);
            assertRefused(sandbox.builder()).hasMessageContaining("not a regular file");
            shell("mv elsewhere " + file);
        }
    }

    @Test
    void anotherUserIsRefusedAndGetsNoDomainOfItsOwn() throws IOException {
        Remote alice = startAs(ALICE, TEAM);
        Remote bob = startAs(BOB, TEAM);
        shell("chmod 1777 .");

        alice.run("open default " + domain + " " + SMALL);
        assertThat(bob.refusal("open default " + domain)).contains("Run as the user who owns the domain");
        assertRefused(Conclave.builder(domain)).hasMessageContaining("belongs to the user " + ALICE);

        alice.run("open " + SMALL);
        assertThat(bob.refusal("open")).contains("belongs to the user " + ALICE);
        assertThat(bob.refusal("open group " + TEAM)).contains("is not shared with the group");
        assertThat(list(sandbox.directory())).hasSize(3);
    }

    @Test
    void aNamedGroupSharesADomainAndKeepsOthersOut() throws IOException {
        Remote alice = startAs(ALICE, TEAM);
        Remote bob = startAs(BOB, TEAM);
        Remote carol = startAs(CAROL, CAROL);
        String shared = "open default " + domain + " " + SMALL + " group " + TEAM;

        assertThat(carol.refusal(shared)).contains("must belong to that group");
        assertThat(byDefault).doesNotExist();

        alice.run(shared);
        long token = alice.number("lock");
        bob.run(shared);
        assertThat(bob.run("try")).isEqualTo("false");
        assertThat(carol.refusal(shared)).contains("have all members name one group");
        assertThat(alice.refusal("open default " + domain)).contains("name its group");
        alice.kill();
        assertThat(bob.number("lock")).isGreaterThan(token);

        // In a sticky directory, nobody can clear away what another user's killed process has left.
        shell("chmod 1777 .; touch test.registers~draft-1; chown " + ALICE + " test.registers~draft-1");
        bob.run("open " + SMALL + " group " + TEAM);
    }

    @Test
    void aLongPathServesADomainWithTheLongestName() throws IOException {
        Path directory = sandbox.directory().resolve(("d".repeat(200) + "/").repeat(5));
        String longest = "n".repeat(64);
        Remote holder = start();
        holder.run("open domain " + longest + " directory " + directory + " " + SMALL);
        long token = holder.number("lock");
        holder.run("back-up");
        holder.freeze();
        Remote rival = start();
        rival.run("open domain " + longest + " directory " + directory);

        assertThat(rival.run("try")).isEqualTo("false");
        holder.kill();
        assertThat(rival.number("lock")).isGreaterThan(token);
    }

    @Test
    void anExistingDirectoryServesSeveralDomainsAndKeepsItsOtherFiles() throws IOException {
        shell("chmod 755 .; echo mine > notes.txt; ln -s . link");
        for (String name : List.of("a", "a.b", "a.registers", "a.members", "A")) {
            Conclave conclave = sandbox.own(
                    small(Conclave.builder(name)).directory(sandbox.directory()).open());
            Conclave byLink = sandbox.own(Conclave.builder(name)
                    .directory(sandbox.directory().resolve("link"))
                    .open());
            assertThat(conclave.testAndSet(Puppet.NAME).testAndSet()).as(name).isFalse();
            assertThat(byLink.testAndSet(Puppet.NAME).testAndSet()).as(name).isTrue();
        }

        assertThat(sandbox.directory().resolve("notes.txt")).hasContent("mine");
        assertThat(permissions(sandbox.directory())).isEqualTo("rwxr-xr-x");
    }

    @Test
    void aFullFileSystemIsRefusedAndKeepsNoHalfWrittenFile() throws IOException {
        Remote member = startUnder(afterMounting("mount -t tmpfs -o size=2m none " + sandbox.directory()));

        assertThat(member.refusal("open")).contains("No space left", "has room");

        // This needs the room that the first attempt took.
        member.hold();
    }

    @Test
    void aReadOnlyFileSystemIsRefusedAndItsFilesStayAsTheyWere() throws IOException {
        open().close();
        byte[] before = Files.readAllBytes(registers());
        Remote member = startUnder(afterMounting("mount --bind -o ro %1$s %1$s".formatted(sandbox.directory())));

        assertThat(member.refusal("open")).contains("Read-only file system", "writable");
        assertThat(member.refusal("open domain another")).contains("Read-only file system", "writable");
        assertThat(registers()).hasBinaryContent(before);
    }

    /** The process is shown mount tables in which its directory is an NFS share on top of an automounter's stub. */
    @Test
    void aNetworkFileSystemIsRefused(@TempDir Path tables) throws IOException {
        String script = """
                mount -t tmpfs none %1$s
                echo "stub %1$s autofs rw 0 0" > %2$s/mounts
                : > %2$s/mountinfo
                for table in mounts mountinfo; do
                  sed '\\| %1$s |s/ tmpfs / nfs4 /' /proc/$$/$table >> %2$s/$table
                  mount --bind %2$s/$table /proc/$$/$table
                done""";
        Remote member = startUnder(afterMounting(script.formatted(sandbox.directory(), tables)));

        assertThat(member.refusal("open")).contains("network file system (nfs4)");
        assertThat(member.refusal("choose")).contains("network file system (nfs4)");
    }

    private Remote startAs(int user, int group) {
        return startAs(List.of(), user, user, group);
    }

    private static String permissions(Path path) {
        try {
            return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
