package dev.conclave.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.core.lock.Pins;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.testing.Child;
import dev.conclave.testing.Jdks;
import dev.conclave.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/** What the tests of this package share: ways to start a {@link Puppet}, and to look at a domain's files. */
abstract class Host {
    /** A puppet's settings for a domain that is quick to create and to copy. */
    static final String SMALL = "names 16";

    private static final Map<List<String>, Boolean> PERMITTED = new ConcurrentHashMap<>();

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @TempDir
    Path publicClasses;

    /** The same as {@link #SMALL}. */
    static Conclave.Builder small(Conclave.Builder builder) {
        return builder.names(16).decisions(0);
    }

    /** Joins from the test's own JVM. */
    Conclave open() {
        return sandbox.open(Host::small);
    }

    AbstractThrowableAssert<?, ?> assertRefused(Conclave.Builder builder) {
        return assertRefused(builder, "the test's preparations");
    }

    AbstractThrowableAssert<?, ?> assertRefused(Conclave.Builder builder, String cause) {
        return assertThatThrownBy(() -> sandbox.own(builder.open()), "Opening after %s", cause)
                .isInstanceOf(ConclaveException.class)
                .hasMessageStartingWith("Cannot open domain");
    }

    Remote start(String... flags) {
        return start(List.of(), command(flags));
    }

    Remote startUnder(List<String> wrapper, String... flags) {
        return start(wrapper, command(flags));
    }

    /** Skips the test where there is no JDK 25. The property {@code conclave.jdk25} can name its home. */
    Remote startOnJdk25(String... flags) throws IOException {
        List<String> command = command(flags);
        command.set(0, Jdks.java(25));
        return start(List.of(), command);
    }

    /** Another user may not be able to read the build, so it gets a copy of the classes. */
    Remote startAs(List<String> outer, int user, int group, int furtherGroup) {
        List<String> wrapper = new ArrayList<>(outer);
        wrapper.addAll(
                assumePermitted(List.of("setpriv", "--reuid=" + user, "--regid=" + group, "--groups=" + furtherGroup)));
        List<String> classPath = new ArrayList<>();
        for (Class<?> needed : List.of(Puppet.class, DomainMember.class, Pins.class, Logger.class)) {
            String origin =
                    needed.getProtectionDomain().getCodeSource().getLocation().getPath();
            Path copy = publicClasses.resolve(needed.getSimpleName());
            if (Files.notExists(copy)) {
                shell("cp -r '%s' %s; chmod -R a+rX %s".formatted(origin, copy, publicClasses));
            }
            classPath.add(copy.toString());
        }
        return startUnder(wrapper, "-cp", String.join(File.pathSeparator, classPath));
    }

    private List<String> command(String... flags) {
        return Child.java(List.of(flags), Puppet.class, sandbox.directory().toString());
    }

    private Remote start(List<String> wrapper, List<String> command) {
        List<String> whole = new ArrayList<>(wrapper);
        whole.addAll(command);
        return new Remote(sandbox.own(new Child(new ProcessBuilder(whole))));
    }

    /** A wrapper for a PID namespace of its own, which is what a container has. */
    static List<String> container() {
        return unshared("-pf", "--mount-proc", "--kill-child");
    }

    /** A wrapper that first runs a script in a mount namespace of its own, where nobody else sees what it mounts. */
    static List<String> afterMounting(String script) {
        return afterMounting("-m", script);
    }

    /** The same, with an option of unshare(1) for a further namespace. */
    static List<String> afterMounting(String namespace, String script) {
        return unshared(namespace, "-m", "sh", "-ec", script + "; exec \"$@\"", "sh");
    }

    private static List<String> unshared(String... arguments) {
        List<String> wrapper = new ArrayList<>(List.of("unshare"));
        if (!"root".equals(System.getProperty("user.name"))) {
            wrapper.add("--map-root-user");
        }
        wrapper.addAll(List.of(arguments));
        return assumePermitted(wrapper);
    }

    /** Skips the test unless the wrapper works here. */
    static List<String> assumePermitted(List<String> wrapper) {
        assumeTrue(PERMITTED.computeIfAbsent(wrapper, Host::works), "Not permitted here: " + wrapper);
        return wrapper;
    }

    private static boolean works(List<String> wrapper) {
        try (Child trial = new Child(new ProcessBuilder(
                Stream.concat(wrapper.stream(), Stream.of("true")).toList()))) {
            return trial.awaitExit() == 0;
        } catch (UncheckedIOException notInstalled) {
            return false;
        }
    }

    /** Runs a shell command in the domain's directory. */
    void shell(String command) {
        try (Child shell = new Child(new ProcessBuilder("sh", "-ec", command)
                .directory(sandbox.directory().toFile()))) {
            assertThat(shell.awaitExit()).as("%s: %s", command, shell.errors()).isZero();
        }
    }

    Path registers() {
        return sandbox.directory().resolve(Sandbox.DOMAIN + ".registers");
    }

    Path members() {
        return sandbox.directory().resolve(Sandbox.DOMAIN + ".members");
    }

    static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.toList();
        }
    }

    /** Freezes the domain's only member at a moment when it has lost its locked byte, which it then cannot renew. */
    void freezeWithoutItsByte(Remote member) {
        member.run("back-up");
        member.freezeWhen(() -> !isAnyByteLocked());
    }

    boolean isAnyByteLocked() throws IOException {
        try (FileChannel channel = FileChannel.open(members())) {
            return channel.tryLock(0, Long.MAX_VALUE, true) == null;
        }
    }

    /** Creates a file for {@link Workloads#count}. */
    Path newTally() throws IOException {
        return Files.write(sandbox.directory().resolve("tally"), new byte[2 * Long.BYTES]);
    }

    static long countIn(Path tally) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(tally)).getLong();
    }

    /** Has all of them count at once, and checks that no update was lost. */
    void assertExclusion(List<Remote> members, int times) throws IOException {
        Path tally = newTally();
        members.forEach(member -> member.child().send("count " + tally + " " + times));
        members.forEach(Remote::result);
        assertThat(countIn(tally)).isEqualTo((long) members.size() * times);
    }
}
