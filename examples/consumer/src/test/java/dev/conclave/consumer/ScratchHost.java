package dev.conclave.consumer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.UUID;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A shell in which the manual's commands touch nothing real. It runs their text with three changes: absolute paths move
 * under a temporary directory, domains get a unique suffix, and a group becomes the user's own.
 */
final class ScratchHost implements AutoCloseable {
    private static final Pattern ROOT = Pattern.compile("(?<![\\w./])(?=/\\w)");
    private static final Pattern DOMAIN = Pattern.compile("\\bdomain[= ][\\w.-]+");
    private static final Pattern GROUP = Pattern.compile("(?<= -g |\\bgroup[= ])[\\w.-]+");

    private final Sandbox sandbox;
    private final String suffix = "-" + UUID.randomUUID().toString().substring(0, 8);

    /** Also the working directory. It is not the sandbox's, because /dev/shm often forbids programs. */
    private final Path root = Files.createTempDirectory("cv");

    ScratchHost(Sandbox sandbox) throws IOException {
        this.sandbox = sandbox;
        Files.createSymbolicLink(
                path("examples"), Checkout.CURRENT.root().resolve("examples").toAbsolutePath());
        installProgram(
                "/usr/bin/java",
                "exec '%s/bin/java' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Djava.io.tmpdir=%s \"$@\""
                        .formatted(System.getProperty("java.home"), Files.createDirectory(path("/tmp"))));
    }

    /** Where a path of the manual is here. */
    Path path(String inManual) {
        return Path.of(root.toString(), inManual).normalize();
    }

    /** What a domain of the manual is called here. */
    String domain(String inManual) {
        return inManual + suffix;
    }

    /** Writes a shell script. Those in /usr/bin come first on the PATH. */
    void installProgram(String file, String script) throws IOException {
        Files.createDirectories(path(file).getParent());
        Files.writeString(path(file), "#!/bin/sh\n" + script + "\n");
        Files.setPosixFilePermissions(path(file), PosixFilePermissions.fromString("rwx------"));
    }

    /** Puts conclave.jar and app.jar into a directory. */
    void installJars(String directory) throws IOException {
        Path folder = Files.createDirectories(path(directory));
        Files.copy(Checkout.CURRENT.conclaveJar(), folder.resolve("conclave.jar"));
        Manifest manifest = new Manifest();
        Attributes main = manifest.getMainAttributes();
        main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        main.put(Attributes.Name.MAIN_CLASS, StandInApp.class.getName());
        main.put(
                Attributes.Name.CLASS_PATH,
                StandInApp.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString());
        new JarOutputStream(Files.newOutputStream(folder.resolve("app.jar")), manifest).close();
    }

    /** Starts a script, which stops at the first command that fails. */
    Child start(String script) throws IOException {
        String group = Files.getAttribute(root, "unix:gid").toString();
        String local = DOMAIN.matcher(script).replaceAll("$0" + suffix);
        local = GROUP.matcher(local).replaceAll(group);
        local = ROOT.matcher(local).replaceAll(Matcher.quoteReplacement(root.toString()));
        ProcessBuilder shell = new ProcessBuilder("sh", "-ec", local).directory(root.toFile());
        // The user's JVM options, proxies and .curlrc stay out.
        shell.environment().clear();
        shell.environment()
                .putAll(Map.of("PATH", path("/usr/bin") + ":" + System.getenv("PATH"), "HOME", root.toString()));
        return sandbox.own(new Child(shell));
    }

    /** Starts one command in place of the shell, so that the process id and the signals are its own. */
    Child exec(String command) throws IOException {
        return start("exec " + command);
    }

    /** Runs a script to its end, and returns its standard output. */
    String run(String script) throws IOException {
        Child shell = start(script);
        StringBuilder output = new StringBuilder();
        for (var line = shell.nextLine(); line.isPresent(); line = shell.nextLine()) {
            output.append(line.get()).append('\n');
        }
        assertThat(shell.awaitExit())
                .as("%s%nsaid:%n%s%s", script, output, shell.errors())
                .isZero();
        return output.toString();
    }

    @Override
    public void close() throws IOException {
        Sandbox.delete(root);
        try (DirectoryStream<Path> defaults = Files.newDirectoryStream(Path.of("/dev/shm"), "conclave-*" + suffix)) {
            for (Path directory : defaults) {
                Sandbox.delete(directory);
            }
        }
    }
}
