package dev.conclave.testing;

import dev.conclave.Conclave;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.FutureTask;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives each test a directory, and afterwards ends the members and processes that it started. Register it as a field.
 */
public final class Sandbox implements BeforeEachCallback, AfterEachCallback {
    public static final String DOMAIN = "test";

    private final Deque<AutoCloseable> resources = new ConcurrentLinkedDeque<>();
    private Path directory;

    /** Waits for a condition, for as long as a loaded machine could need. */
    public static ConditionFactory eventually() {
        return Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Child.PATIENCE);
    }

    /** Runs a task on a thread of its own. */
    public static <T> Task<T> inThread(Callable<T> work) {
        FutureTask<T> result = new FutureTask<>(work);
        Thread thread = new Thread(result);
        thread.setDaemon(true);
        thread.start();
        return new Task<>(thread, result);
    }

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        Path shm = Path.of("/dev/shm");
        directory = Files.createTempDirectory(
                Files.isWritable(shm) ? shm : Path.of(System.getProperty("java.io.tmpdir")), "cv");
    }

    public Path directory() {
        return directory;
    }

    public Conclave.Builder builder() {
        return Conclave.builder(DOMAIN).directory(directory);
    }

    /** Joins the domain, or creates it with default settings. */
    public Conclave open() {
        return open(builder -> builder);
    }

    public Conclave open(UnaryOperator<Conclave.Builder> settings) {
        return own(settings.apply(builder()).open());
    }

    /** Forks a class's main method. Its first argument is the directory. */
    public Child fork(List<String> flags, Class<?> main, String... arguments) {
        List<String> all = new ArrayList<>(List.of(directory.toString()));
        all.addAll(List.of(arguments));
        return own(new Child(new ProcessBuilder(Child.java(flags, main, all.toArray(String[]::new)))));
    }

    public Child fork(Class<?> main, String... arguments) {
        return fork(List.of(), main, arguments);
    }

    /** Has a resource closed after the test. */
    public <T extends AutoCloseable> T own(T resource) {
        resources.push(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        Thread.interrupted();
        try {
            while (!resources.isEmpty()) {
                resources.pop().close();
            }
        } finally {
            delete(directory);
        }
    }

    public static void delete(Path tree) throws IOException {
        if (Files.exists(tree)) {
            try (Stream<Path> paths = Files.walk(tree)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(path);
                }
            }
        }
    }
}
