package dev.conclave.spring;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.EventListener;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Gives each test a ZooKeeper server of its own, on loopback. */
abstract class EnsembleFixture extends StarterFixture {
    static {
        System.setProperty("zookeeper.forceSync", "no");
        System.setProperty("zookeeper.preAllocSize", "1024");
        System.setProperty("zookeeper.admin.enableServer", "false");
    }

    TestingServer server;

    /** Each method runs what the test hands it. */
    static class Jobs {
        final List<LeadershipEvent> events = new CopyOnWriteArrayList<>();

        @Exclusive("#{#p0}")
        <T> T locked(String name, Callable<T> work) throws Exception {
            return work.call();
        }

        @Exclusive(value = "#{#p0}-permits", permits = 2)
        <T> T permitted(String name, Callable<T> work) throws Exception {
            return work.call();
        }

        @Exclusive("#{#p0}")
        <T> CompletableFuture<T> stage(String name, Supplier<CompletableFuture<T>> work) {
            return work.get();
        }

        @Exclusive("#{#p0}")
        <T> Mono<T> mono(String name, Supplier<Mono<T>> work) {
            return work.get();
        }

        @Exclusive("#{#p0}")
        <T> Flux<T> flux(String name, Supplier<Flux<T>> work) {
            return work.get();
        }

        @Exclusive(value = "#{#p0}", waitFor = "100ms")
        String impatient(String name) {
            return "ran";
        }

        @Exclusive(value = "#{#p0}", onTimeout = Exclusive.OnTimeout.SKIP)
        Mono<String> skipping(String name) {
            return Mono.just("ran");
        }

        @LeaderOnly
        <T> T leading(Callable<T> work) throws Exception {
            return work.call();
        }

        @EventListener
        void hear(LeadershipEvent event) {
            events.add(event);
        }

        List<LeadershipEvent> events() {
            return events;
        }
    }

    @BeforeEach
    void startServer() throws Exception {
        Map<String, Object> settings = Map.of("maxSessionTimeout", "60000", "clientPortAddress", "127.0.0.1");
        server = closedLater(
                new TestingServer(new InstanceSpec(null, -1, -1, -1, true, 1, 200, 0, settings, "127.0.0.1"), true));
    }

    String address() {
        return "zookeeper://" + server.getConnectString() + "/apps";
    }

    /** A directory of its own stands for a host of its own. */
    ConfigurableApplicationContext copyAt(String engine, Class<?>... beans) {
        return closedLater(application(beans)
                .sources(Jobs.class)
                .run(
                        "--conclave.engine=" + engine,
                        "--conclave.directory="
                                + directory.resolve(UUID.randomUUID().toString()),
                        "--servers=" + server.getConnectString()));
    }

    @Override
    Conclave rival() {
        return closedLater(Conclave.builder("shop")
                .engine(address())
                .directory(directory.resolve("rival"))
                .open());
    }

    static boolean isFree(Conclave rival, String lock) {
        Optional<Hold> hold = rival.lock(lock).tryHold(Duration.ZERO);
        hold.ifPresent(Hold::close);
        return hold.isPresent();
    }
}
