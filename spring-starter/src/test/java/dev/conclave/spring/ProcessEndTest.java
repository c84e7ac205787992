package dev.conclave.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.testing.Child;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.context.LifecycleAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.event.EventListener;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Ends forked applications by SIGTERM and by {@code System.exit}. Their shutdown time-out outlasts the test's patience. */
class ProcessEndTest extends LeadershipFixture {
    private static final String LONG_TIMEOUT = "spring.lifecycle.timeout-per-shutdown-phase=10m";
    private static final int TERMINATED = 143;

    /** Each request ends when its path arrives on standard input. */
    @EnableAutoConfiguration
    @RestController
    static class Server {
        private static final Map<String, Semaphore> ENDS =
                Map.of("plain", new Semaphore(0), "exclusive", new Semaphore(0), "leader", new Semaphore(0));

        @GetMapping("/plain")
        String plain() {
            return serve("plain");
        }

        @Exclusive("ledger")
        @GetMapping("/exclusive")
        String exclusive() {
            return serve("exclusive");
        }

        @LeaderOnly
        @GetMapping("/leader")
        String leader() {
            return serve("leader");
        }

        private static String serve(String path) {
            System.out.println(path);
            ENDS.get(path).acquireUninterruptibly();
            return "served";
        }

        public static void main(String[] arguments) {
            System.out.println(
                    SpringApplication.run(Server.class).getEnvironment().getProperty("local.server.port"));
            new BufferedReader(new InputStreamReader(System.in, UTF_8))
                    .lines()
                    .forEach(path -> ENDS.get(path).release());
        }
    }

    @Test
    void aTerminatedLeaderHandsOverWhenItsOwnWorkEndsThoughOtherRequestsStillDrain() throws Exception {
        Child server = fork(
                List.of(),
                Server.class,
                LONG_TIMEOUT,
                "server.address=127.0.0.1",
                "server.port=0",
                "server.tomcat.basedir=" + directory.resolve("tomcat"),
                "logging.level.dev.conclave.spring=off");
        int port = Integer.parseInt(server.readLine());
        Conclave rival = rival();
        Candidacy successor = rival.election("default").join();
        Future<String> plain = request(server, port, "plain");
        Future<String> exclusive = request(server, port, "exclusive");
        Future<String> leader = request(server, port, "leader");

        Child.signal("TERM", server.pid());
        eventually(() -> refusesConnections(port));
        assertThat(successor.awaitLeadership(Duration.ofMillis(200))).isFalse();

        server.send("leader");
        assertThat(leader.get()).isEqualTo("served");
        assertThat(successor.awaitLeadership(PATIENCE)).isTrue();
        assertThat(rival.lock("ledger").tryLock()).isFalse();

        server.send("plain");
        server.send("exclusive");
        assertThat(List.of(plain.get(), exclusive.get())).containsOnly("served");
        assertThat(server.awaitExit()).isEqualTo(TERMINATED);
    }

    private static Future<String> request(Child server, int port, String path) {
        Future<String> response = HttpClient.newHttpClient()
                .sendAsync(
                        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/" + path))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .thenApply(HttpResponse::body);
        assertThat(server.readLine()).isEqualTo(path);
        return response;
    }

    private static boolean refusesConnections(int port) {
        try {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return false;
        } catch (IOException refused) {
            return true;
        }
    }

    /** Calls {@code System.exit} at the point that the property {@code exit} names. */
    static class Quitter {
        private static final int STATUS = 7;

        @EventListener
        void on(LeadershipEvent event) {
            System.out.println(event.getClass().getSimpleName());
            exitAt(event.getClass().getSimpleName());
        }

        @LeaderOnly
        @Exclusive("ledger")
        void work() {
            exitAt("work");
        }

        private static void exitAt(String point) {
            if (point.equals(System.getProperty("exit"))) {
                System.exit(STATUS);
            }
        }

        public static void main(String[] arguments) throws IOException {
            ApplicationContext context = new SpringApplicationBuilder(
                            Quitter.class, Starter.class, LifecycleAutoConfiguration.class)
                    .web(WebApplicationType.NONE)
                    .run();
            System.in.read();
            context.getBean(Quitter.class).work();
            context.getBean(Candidacy.class).resign();
            new Semaphore(0).acquireUninterruptibly();
        }
    }

    private Child leadingQuitter(String point) {
        Child quitter =
                fork(List.of(), Quitter.class, LONG_TIMEOUT, "exit=" + point, "logging.level.dev.conclave.spring=off");
        assertThat(quitter.readLine()).isEqualTo("Gained");
        return quitter;
    }

    @ParameterizedTest
    @ValueSource(strings = {"Gained", "work", "Lost"})
    void theShutdownDoesNotWaitForTheCodeThatCalledExit(String point) {
        Child quitter = leadingQuitter(point);
        quitter.send("go");
        assertThat(quitter.readLine()).isEqualTo("Lost");
        assertThat(quitter.awaitExit()).isEqualTo(Quitter.STATUS);
    }

    @Test
    void aListenerMayCallExitWhileTheProcessIsTerminating() {
        Child quitter = leadingQuitter("Lost");
        Child.signal("TERM", quitter.pid());
        assertThat(quitter.readLine()).isEqualTo("Lost");
        assertThat(quitter.awaitExit()).isIn(TERMINATED, Quitter.STATUS);
    }
}
