package dev.conclave.examples.demo;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.examples.demo.Report.Event;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The worker processes, their directory and their reports. However the demo exits, the first two go with it. */
final class Crew {
    private static final long PATIENCE_SECONDS = 60;

    private static final List<String> JAVA = List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            // What Chronicle Bytes needs.
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
            // A killed JVM would leave its performance data in the temporary directory.
            "-XX:-UsePerfData",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xmx64m",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
            "-classpath",
            System.getProperty("java.class.path"));

    private final Map<String, Process> workers = new LinkedHashMap<>();
    private final List<Thread> readers = new ArrayList<>();
    private final List<Report> reports = new ArrayList<>();
    private @Nullable Path directory;
    private boolean disbanded;

    /** The hook comes first, so that there is no moment at which Ctrl-C leaves the directory behind. */
    synchronized Path createDirectory() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::disband));
        directory = Files.createTempDirectory("conclave-demo-");
        return directory;
    }

    synchronized void start(String worker, String lock) throws IOException {
        if (disbanded) {
            throw new IllegalStateException("the demo was interrupted");
        }
        List<String> command = new ArrayList<>(JAVA);
        if (Runtime.version().feature() >= 24) {
            // Or else each worker prints a warning about Chronicle.
            command.add("--sun-misc-unsafe-memory-access=allow");
        }
        command.addAll(List.of(Worker.class.getName(), String.valueOf(directory), worker, lock));
        Process process =
                new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
        workers.put(worker, process);
        Thread reader = new Thread(
                () -> process.inputReader(US_ASCII).lines().forEach(line -> note(Report.parse(worker, line))));
        readers.add(reader);
        reader.start();
    }

    private synchronized void note(Report report) {
        reports.add(report);
        notifyAll();
    }

    synchronized List<Report> reports(Event event) {
        return reports.stream().filter(report -> report.event() == event).toList();
    }

    /** Returns the first report of an event that passes a test, as soon as there is one. */
    synchronized Report await(Event event, Predicate<Report> test) throws InterruptedException {
        long deadline = System.nanoTime() + SECONDS.toNanos(PATIENCE_SECONDS);
        int next = 0;
        for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
            while (next < reports.size()) {
                Report report = reports.get(next++);
                if (report.event() == event && test.test(report)) {
                    return report;
                }
            }
            NANOSECONDS.timedWait(this, left);
        }
        throw new IllegalStateException("the report " + event + " did not come within " + PATIENCE_SECONDS + " s");
    }

    synchronized ProcessHandle process(String worker) {
        return Objects.requireNonNull(workers.get(worker)).toHandle();
    }

    synchronized void order(String worker, int order) throws IOException {
        OutputStream input = Objects.requireNonNull(workers.get(worker)).getOutputStream();
        input.write(order);
        input.flush();
    }

    /** Waits until every worker has ended and all of its reports are in. */
    void awaitEnd() throws InterruptedException {
        for (Thread reader : readers) {
            reader.join(SECONDS.toMillis(PATIENCE_SECONDS));
            if (reader.isAlive()) {
                throw new IllegalStateException("a worker did not end within " + PATIENCE_SECONDS + " s");
            }
        }
    }

    private synchronized void disband() {
        disbanded = true;
        workers.values().forEach(process -> process.toHandle().destroyForcibly());
        workers.values().forEach(process -> process.onExit().join());
        if (directory != null) {
            try (Stream<Path> files = Files.list(directory)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
                Files.delete(directory);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
