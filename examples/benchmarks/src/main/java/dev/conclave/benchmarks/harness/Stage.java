package dev.conclave.benchmarks.harness;

import dev.conclave.benchmarks.peers.Venue;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One peer's directory, server and forked JVMs. Closing it ends and removes them all. */
public final class Stage implements AutoCloseable {
    /** The launcher of the JDK that runs the harness. */
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private static final int PATIENCE_SECONDS = 120;

    /** What a JVM needs if it is no server's client. Searching the servers' many jars would slow its cold paths. */
    private static final Pattern LEAN =
            Pattern.compile("(classes|(conclave-(core|offheap)|chronicle|posix|slf4j|HdrHistogram)-.*)");

    private final Venue venue;
    private final List<String> userFlags;
    private final Closeable server;
    private final List<Fork> forks = new ArrayList<>();
    private final BlockingQueue<Fork.Message> inbox = new LinkedBlockingQueue<>();

    Stage(Venue venue, List<String> userFlags, Closeable server) {
        this.venue = venue;
        this.userFlags = userFlags;
        this.server = server;
    }

    public Venue venue() {
        return venue;
    }

    List<String> jvmFlags() {
        return Stream.concat(venue.jvmFlags().stream(), userFlags.stream()).toList();
    }

    /** Starts a JVM in which {@link Venue#ofThisJvm} is this stage's. */
    public Fork fork(Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(JAVA, "-Xmx3g", "-XX:-UsePerfData", "-cp", classPath()));
        command.addAll(jvmFlags());
        command.add(main.getName());
        command.addAll(List.of(arguments));
        Fork fork = new Fork(command, inbox);
        forks.add(fork);
        return fork;
    }

    /** Starts several alike. */
    public List<Fork> fork(int count, Class<?> main, String... arguments) throws IOException {
        List<Fork> started = new ArrayList<>();
        while (started.size() < count) {
            started.add(fork(main, arguments));
        }
        return started;
    }

    private String classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> venue.peer().hasServer()
                        || LEAN.matcher(new File(entry).getName()).matches())
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Takes the next message of any fork, and throws unless it is on this topic. */
    public Fork.Message expect(String topic) throws InterruptedException {
        Fork.Message message = inbox.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
        if (message == null || !message.topic().equals(topic)) {
            throw new IllegalStateException("Expected \"" + topic + "\" from a JVM of " + venue.peer() + ", but got "
                    + (message == null ? "nothing in " + PATIENCE_SECONDS + " s" : message));
        }
        return message;
    }

    /** Takes this many messages, and throws unless all are on this topic. */
    public List<Fork.Message> expect(String topic, int count) throws InterruptedException {
        List<Fork.Message> messages = new ArrayList<>();
        while (messages.size() < count) {
            messages.add(expect(topic));
        }
        return messages;
    }

    @Override
    public void close() throws IOException {
        forks.forEach(Fork::dismiss);
        forks.forEach(Fork::awaitExit);
        server.close();
        Scratch.delete(venue.directory().toFile());
    }
}
