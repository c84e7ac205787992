package dev.conclave.chaos;

import dev.conclave.Backend;
import dev.conclave.testing.Child;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** The workers' processes. A spare JVM starts ahead of need, and one shell sends all signals, since forking is slow. */
final class Fleet implements AutoCloseable {
    static final int WORKERS = 4;

    /** Chronicle starts slowly, so only one in this many workers uses it. */
    private static final int ONE_CHRONICLE_IN = 4;

    record Jvm(Child child, Logbook log) {
        int number() {
            return log.worker();
        }
    }

    private final Launcher launcher;
    private final Path directory;
    private final Bug bug;
    private final Cell logbooks;
    private final Child shell =
            new Child(new ProcessBuilder("sh", "-c", "while read name pid; do kill -$name $pid; echo $?; done"));
    private final List<Jvm> workers = new ArrayList<>();
    private final Queue<Jvm> spares = new ArrayDeque<>();
    private int started;

    Fleet(Launcher launcher, Path directory, Bug bug) throws IOException {
        this.launcher = launcher;
        this.directory = directory;
        this.bug = bug;
        this.logbooks = Logbook.mapAll(directory);
    }

    List<Jvm> workers() {
        return List.copyOf(workers);
    }

    /** Sends in new workers for those that are missing. It does not wait for them to join. */
    void replenish() {
        while (spares.size() + workers.size() <= WORKERS) {
            spares.add(fork());
        }
        while (workers.size() < WORKERS) {
            workers.add(spares.element());
            spares.remove().child().send("");
        }
    }

    private Jvm fork() {
        int number = ++started;
        Backend backend = number % ONE_CHRONICLE_IN == 1 ? Backend.CHRONICLE : Backend.JDK;
        return new Jvm(launcher.fork(directory, number, backend, bug), Logbook.of(logbooks, number));
    }

    void signal(String name, Jvm worker) {
        checkAlive(worker);
        if (!shell.ask(name + " " + worker.child().pid()).equals("0")) {
            throw Violation.WORKER_CRASHED.error(
                    shell.errors() + "\n" + worker.child().errors());
        }
    }

    boolean isStopped(Jvm worker) {
        try {
            return Child.isStopped(worker.child().pid());
        } catch (IOException | UncheckedIOException ended) {
            return false;
        }
    }

    void kill(Jvm worker) {
        checkAlive(worker);
        worker.child().kill();
        worker.child().close();
        workers.remove(worker);
    }

    void checkAlive() {
        workers.forEach(Fleet::checkAlive);
    }

    private static void checkAlive(Jvm worker) {
        if (!worker.child().process().isAlive()) {
            throw Violation.WORKER_CRASHED.error(
                    "worker " + worker.number() + " said:\n" + worker.child().errors());
        }
    }

    @Override
    public void close() {
        workers.forEach(worker -> worker.child().close());
        spares.forEach(spare -> spare.child().close());
        shell.close();
    }
}
