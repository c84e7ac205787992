package dev.conclave.zookeeper;

import dev.conclave.Conclave;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.zookeeper.faults.Proxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs this module's {@code conclave.jar} against a sandbox's domain on the shared server. */
final class Tools {
    static final String JAR = Path.of("target", "conclave.jar").toAbsolutePath().toString();

    /** So long that no session expires in a test. */
    static final String LONG = "60s";

    /** Short, but with room for a cold JVM on a busy machine. */
    static final String SHORT = "6s";

    /** All that a finished process said. */
    record Result(int exitCode, String out, String err) {}

    private final Sandbox sandbox;

    Tools(Sandbox sandbox) {
        this.sandbox = sandbox;
    }

    static String server() {
        return Servers.shared().getConnectString();
    }

    Proxy proxy() throws IOException {
        return sandbox.own(Proxy.toClientPort(Servers.shared().getPort()));
    }

    /** The servers and the path, as messages show them. */
    String location(String servers) {
        return "zookeeper://" + servers + "/" + sandbox.directory().getFileName();
    }

    String address(String servers, String sessionTimeout) {
        return location(servers) + "?session-timeout=" + sessionTimeout;
    }

    String address() {
        return address(server(), LONG);
    }

    /** Opens a member of the library, which is a neighbour of the jar's. */
    Conclave open() {
        return sandbox.open(builder -> builder.engine(address()));
    }

    static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData"));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    /** A command that is told the domain and its directory, but no engine. */
    ProcessBuilder command(String name, String... arguments) {
        ProcessBuilder builder =
                java("-jar", JAR, name, "--domain", Sandbox.DOMAIN, "--directory=" + sandbox.directory());
        builder.command().addAll(List.of(arguments));
        return builder;
    }

    ProcessBuilder commandAt(String address, String name, String... arguments) {
        ProcessBuilder builder = command(name, "--engine", address);
        builder.command().addAll(List.of(arguments));
        return builder;
    }

    /** A program that prints its term and waits, under the agent in the election {@code main}. */
    ProcessBuilder agent(String moreOptions) {
        String options = "domain=" + Sandbox.DOMAIN + ",election=main,directory=" + sandbox.directory() + moreOptions;
        return java("-javaagent:" + JAR + "=" + options, "-cp", "target/test-classes", Program.class.getName());
    }

    static ProcessBuilder withVariable(String address, ProcessBuilder builder) {
        builder.environment().put("CONCLAVE_ENGINE", address);
        return builder;
    }

    Child start(ProcessBuilder builder) {
        return sandbox.own(new Child(builder));
    }

    Result finish(String name, String... arguments) throws IOException {
        return finish(commandAt(address(), name, arguments));
    }

    /** Standard error goes to a file, so that it is complete when the process has ended. */
    Result finish(ProcessBuilder builder) throws IOException {
        Path errors = Files.createTempFile(sandbox.directory(), "errors", ".txt");
        Child child = start(builder.redirectError(errors.toFile()));
        StringBuilder out = new StringBuilder();
        for (Optional<String> line = child.nextLine(); line.isPresent(); line = child.nextLine()) {
            out.append(line.get()).append('\n');
        }
        return new Result(child.awaitExit(), out.toString(), Files.readString(errors));
    }

    static void awaitError(Child child, String text) {
        Sandbox.eventually().until(child::errors, errors -> errors.contains(text));
    }

    static final class Program {
        private Program() {}

        public static void main(String[] arguments) throws IOException {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("shutting down")));
            System.out.println(System.getProperty("conclave.term"));
            System.in.read();
        }
    }
}
