package dev.conclave.chaos;

import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Collectors;

/** The workers' processes. A spare JVM starts ahead of need, and one shell sends all signals, since forking is slow. */
final class Workers implements AutoCloseable {
    static final int COUNT = 4;

    record Jvm(Child child, Setup setup, WorkerState state) {
        int number() {
            return state.worker();
        }

        boolean hasJoined() {
            return state.member().get() != 0;
        }
    }

    private final Launcher launcher;
    private final Path directory;
    private final Bug bug;
    private final Cell states;
    private final Child shell =
            new Child(new ProcessBuilder("sh", "-c", "while read name pid; do kill -$name $pid; echo $?; done"));
    private final List<Jvm> workers = new ArrayList<>();
    private final Queue<Jvm> spares = new ArrayDeque<>();
    private final Map<Integer, ProcessHandle> unshared = new HashMap<>();
    private final List<ProcessHandle> children = new ArrayList<>();
    private int started;

    Workers(Launcher launcher, Path directory, Bug bug) throws IOException {
        this.launcher = launcher;
        this.directory = directory;
        this.bug = bug;
        this.states = WorkerState.mapAll(directory);
    }

    List<Jvm> all() {
        return List.copyOf(workers);
    }

    /** Sends in new workers for those that are missing. It does not wait for them to join. */
    void replenish() {
        // Many short runs kill nobody, so the first spare follows the first kill.
        int wanted = started == 0 ? COUNT : COUNT + 1;
        while (spares.size() + workers.size() < wanted) {
            spares.add(fork());
        }
        while (workers.size() < COUNT) {
            workers.add(spares.element());
            spares.remove().child().send("");
        }
    }

    private Jvm fork() {
        int number = ++started;
        Setup setup = launcher.permits(Setup.ofWorker(number)) ? Setup.ofWorker(number) : Setup.PLAIN;
        try {
            return new Jvm(launcher.fork(directory, number, setup, bug), setup, WorkerState.of(states, number));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** In namespaces of its own, the JVM is the only child of unshare(1), which ends after it. */
    private ProcessHandle process(Jvm worker) {
        Process forked = worker.child().process();
        if (worker.setup() != Setup.OWN_NAMESPACES) {
            return forked.toHandle();
        }
        return unshared.computeIfAbsent(
                worker.number(),
                number -> Sandbox.eventually()
                        .until(
                                () -> {
                                    checkAlive(worker);
                                    return forked.children().findAny();
                                },
                                Optional::isPresent)
                        .orElseThrow());
    }

    /** Finds the child that a worker has started for {@link Trouble#SURVIVING_CHILD}. It ends with the run at the latest. */
    ProcessHandle childOf(Jvm worker) {
        try {
            String pid = Files.readString(Launcher.childPidFile(directory, worker.number()));
            ProcessHandle child = ProcessHandle.of(Long.parseLong(pid.strip())).orElseThrow();
            children.add(child);
            return child;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The end of what each worker has printed, for a failure's message. */
    String lastErrors() {
        return workers.stream()
                .map(worker -> {
                    String errors = worker.child().errors();
                    return "\nworker " + worker.number() + ", " + worker.setup() + ": "
                            + errors.substring(Math.max(0, errors.length() - 3000));
                })
                .collect(Collectors.joining());
    }

    void signal(String name, Jvm worker) {
        checkAlive(worker);
        if (!shell.ask(name + " " + process(worker).pid()).equals("0")) {
            throw Violation.WORKER_CRASHED.error(
                    shell.errors() + "\n" + worker.child().errors());
        }
    }

    boolean isStopped(Jvm worker) {
        try {
            return Child.isStopped(process(worker).pid());
        } catch (IOException | UncheckedIOException ended) {
            return false;
        }
    }

    void kill(Jvm worker) {
        checkAlive(worker);
        process(worker).destroyForcibly();
        worker.child().awaitExit();
        worker.child().close();
        workers.remove(worker);
    }

    void checkAlive() {
        workers.forEach(Workers::checkAlive);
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
        children.forEach(ProcessHandle::destroyForcibly);
        shell.close();
    }
}
