package dev.conclave.zookeeper.faults;

import dev.conclave.testing.Child;
import dev.conclave.zookeeper.connection.Background;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The place of one {@link Worker}: its host's directory, its own way to each server, and the process that runs there now. */
final class Machine implements AutoCloseable {
    final Path host;
    final List<Proxy> routes = new ArrayList<>();

    private final History history;
    private final Duration timeout;
    private volatile Child child;

    Machine(Path host, Ensemble ensemble, Duration timeout, History history) throws IOException {
        this.host = host;
        this.history = history;
        this.timeout = timeout;
        for (int server = 0; server < Ensemble.SIZE; server++) {
            routes.add(Proxy.toClientPort(ensemble.port(server)));
        }
        start();
    }

    void start() {
        String servers = routes.stream().map(Proxy::address).collect(Collectors.joining(","));
        String address = "zookeeper://" + servers + "?connect-timeout=90s&session-timeout=" + timeout.toMillis() + "ms";
        Child started = new Child(new ProcessBuilder(Child.java(List.of(), Worker.class, host.toString(), address)));
        child = started;
        Background.start("worker-output", () -> {
            for (Optional<String> line = started.nextLine(); line.isPresent(); line = started.nextLine()) {
                history.add(started.pid(), line.get());
            }
        });
    }

    Child child() {
        return child;
    }

    @Override
    public void close() throws IOException {
        child.close();
        for (Proxy route : routes) {
            route.close();
        }
    }
}
