package dev.conclave.testing;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** A forked process that a test talks to in lines, and sends real signals. */
public final class Child implements AutoCloseable {
    /** Only ever reached by a failing test, so it is generous. */
    public static final Duration PATIENCE = Duration.ofSeconds(90);

    /** What lets the back end {@code AUTO} take Chronicle. */
    public static final List<String> CHRONICLE_FLAGS = List.of(
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED");

    private final Process process;
    private final PrintWriter input;
    private final BlockingQueue<Optional<String>> output = new LinkedBlockingQueue<>();
    private final List<String> errors = new ArrayList<>();

    public Child(ProcessBuilder builder) {
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        input = new PrintWriter(process.getOutputStream(), true, StandardCharsets.UTF_8);
        pump(process.getInputStream(), output::add);
        pump(process.getErrorStream(), line -> line.ifPresent(this::noteError));
    }

    /** The command that runs a class of the test class path in a JVM that starts quickly. */
    public static List<String> java(List<String> flags, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Xmx128m",
                "-Dfile.encoding=UTF-8",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(flags);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        return command;
    }

    private static void pump(InputStream stream, Consumer<Optional<String>> sink) {
        Thread pump = new Thread(() -> {
            try (BufferedReader reader = new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8))) {
                for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                    sink.accept(Optional.of(line));
                }
            } catch (IOException closed) {
                // The end of the stream, by another route.
            }
            sink.accept(Optional.empty());
        });
        pump.setDaemon(true);
        pump.start();
    }

    private synchronized void noteError(String line) {
        errors.add(line);
    }

    /** All of its standard error so far. */
    public synchronized String errors() {
        return String.join("\n", errors);
    }

    public long pid() {
        return process.pid();
    }

    public Process process() {
        return process;
    }

    public void send(String line) {
        input.println(line);
    }

    /** Waits for the next line of its standard output. */
    public String readLine() {
        return nextLine().orElseThrow(() -> new AssertionError("Process " + pid() + " ended. It said:\n" + errors()));
    }

    /** Waits for the next line, or for the end of its standard output. */
    public Optional<String> nextLine() {
        try {
            Optional<String> line = output.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            if (line == null) {
                throw new AssertionError("Process " + pid() + " is silent. It said:\n" + errors());
            }
            if (line.isEmpty()) {
                output.add(line);
            }
            return line;
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    public String ask(String line) {
        send(line);
        return readLine();
    }

    public int awaitExit() {
        return process.onExit()
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join()
                .exitValue();
    }

    /** Sends SIGKILL and waits for the end. What it has written stays readable. */
    public void kill() {
        process.toHandle().destroyForcibly();
        awaitExit();
    }

    /** Sends SIGSTOP and waits until every thread has stopped. */
    public void freeze() {
        signal("STOP", pid());
        Awaitility.await()
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .atMost(PATIENCE)
                .until(() -> isStopped(pid()));
    }

    public void thaw() {
        signal("CONT", pid());
    }

    /** Signals a process that this test started. */
    public static void signal(String name, long pid) {
        try (Child kill = new Child(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid))) {
            if (kill.awaitExit() != 0) {
                throw new AssertionError("Cannot send SIG" + name + " to " + pid + ": " + kill.errors());
            }
        }
    }

    public static boolean isStopped(long pid) throws IOException {
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + pid + "/task"))) {
            return threads.allMatch(thread -> {
                try {
                    String stat = Files.readString(thread.resolve("stat"), StandardCharsets.ISO_8859_1);
                    return stat.charAt(stat.lastIndexOf(')') + 2) == 'T';
                } catch (IOException threadEnded) {
                    return true;
                }
            });
        }
    }

    /** Kills it and its descendants. */
    @Override
    public void close() {
        if (process.isAlive()) {
            List<ProcessHandle> descendants = process.descendants().toList();
            descendants.forEach(ProcessHandle::destroyForcibly);
            kill();
        }
        input.close();
    }
}
