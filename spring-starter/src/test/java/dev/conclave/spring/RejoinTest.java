package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.LeadershipListener;
import dev.conclave.offheap.primitives.hold.Events;
import dev.conclave.testing.Child;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.availability.ApplicationAvailabilityAutoConfiguration;
import org.springframework.boot.availability.ApplicationAvailability;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.LivenessState;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.annotation.Bean;

/** An application whose domain's files are deleted. */
class RejoinTest extends LeadershipFixture {
    private final Semaphore began = new Semaphore(0);
    private final Semaphore mayEnd = new Semaphore(0);

    private ConfigurableApplicationContext context;

    @EnableAutoConfiguration
    static class Service {}

    /** Holds the default lock, and answers once it does. */
    static class Holder {
        public static void main(String[] arguments) throws IOException {
            Conclave member = Conclave.builder("shop")
                    .directory(Path.of(System.getProperty("conclave.directory")))
                    .open();
            System.out.println(member.lock("default").hold().fencingToken());
            System.in.read();
        }
    }

    static class OwnCandidacy {
        @Bean
        Candidacy own(Conclave conclave) {
            return conclave.election("default").join(new LeadershipListener() {
                @Override
                public void elected(long term) {}

                @Override
                public void revoked(long term) {}
            });
        }
    }

    private void run(List<Class<?>> beans, String... arguments) {
        context = closedLater(application(beans.toArray(Class<?>[]::new))
                .sources(ApplicationAvailabilityAutoConfiguration.class)
                .run(arguments));
    }

    private void deleteFiles() throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "shop.*")) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
    }

    private boolean isReady() {
        return context.getBean(ApplicationAvailability.class).getReadinessState() == ReadinessState.ACCEPTING_TRAFFIC;
    }

    private boolean isLive() {
        return context.getBean(ApplicationAvailability.class).getLivenessState() == LivenessState.CORRECT;
    }

    private boolean admitsNewcomer() {
        try {
            rival().close();
            return true;
        } catch (ConclaveException refused) {
            return false;
        }
    }

    private long work() {
        began.release();
        mayEnd.acquireUninterruptibly();
        return Fencing.term();
    }

    private void assertKeepsNewcomersOutUntilTheWorkEnds() {
        eventually(() -> !isReady());
        await().during(Duration.ofMillis(700)).until(() -> !admitsNewcomer() && isLive() && !isReady());
        mayEnd.release();
        eventually(this::admitsNewcomer);
    }

    @Test
    void itsProbesFailBesideAFrozenPeerAndRecoverOnceThatIsDead() throws Exception {
        context = closedLater(application(Service.class, Jobs.class, Events.class)
                .web(WebApplicationType.SERVLET)
                .run(
                        "--spring.devtools.livereload.enabled=false",
                        "--server.address=127.0.0.1",
                        "--server.port=0",
                        "--server.tomcat.basedir=" + directory.resolve("tomcat"),
                        "--management.endpoint.health.probes.enabled=true"));
        Jobs jobs = leadingJobs(context);
        long term = jobs.run(Fencing::term);
        FencedLock lock = context.getBean(FencedLock.class);
        Child peer = fork(List.of(), Holder.class);
        long token = Long.parseLong(peer.readLine());
        assertThat(probes()).containsExactly(200, 200);
        peer.freeze();

        deleteFiles();

        eventually(() -> probes().equals(List.of(200, 503)));
        eventually(() -> probes().equals(List.of(503, 503)));
        assertThat(jobs.run(() -> "ran")).isNull();
        assertThatThrownBy(lock::tryLock).isInstanceOf(ConclaveException.class);

        peer.kill();

        eventually(() -> probes().equals(List.of(200, 200)));
        assertThat(leadingJobs(context).run(Fencing::term)).isGreaterThan(term);
        assertThat(jobs.post()).isEqualTo("ran");
        try (Hold hold = lock.hold()) {
            assertThat(hold.fencingToken()).isGreaterThan(token);
        }
        assertThat(rival().election("default").leader()).isPresent();
    }

    /** The statuses of liveness and readiness. */
    private List<Integer> probes() throws IOException {
        List<Integer> statuses = new ArrayList<>();
        for (String probe : List.of("liveness", "readiness")) {
            String port = context.getEnvironment().getProperty("local.server.port");
            HttpURLConnection connection =
                    (HttpURLConnection) URI.create("http://127.0.0.1:" + port + "/actuator/health/" + probe)
                            .toURL()
                            .openConnection();
            statuses.add(connection.getResponseCode());
            connection.disconnect();
        }
        return statuses;
    }

    @ParameterizedTest(name = "a candidacy of its own: {0}")
    @ValueSource(booleans = {false, true})
    void itRejoinsOnlyAfterItsRunningLeaderOnlyCall(boolean own) throws Exception {
        run(own ? List.of(Jobs.class, OwnCandidacy.class) : List.of(Jobs.class));
        Jobs jobs = leadingJobs(context);
        Future<Long> running = threads.submit(() -> jobs.run(this::work));
        began.acquire();

        deleteFiles();

        assertKeepsNewcomersOutUntilTheWorkEnds();
        eventually(this::isReady);
        assertThat(leadingJobs(context).run(Fencing::term)).isGreaterThan(running.get());
    }

    @ParameterizedTest(name = "conclave.rejoin={0}")
    @ValueSource(booleans = {true, false})
    void itLetsGoOnlyAfterItsListenersHaveWoundDown(boolean rejoin) throws Exception {
        run(List.of(Jobs.class), "--conclave.rejoin=" + rejoin);
        leadingJobs(context);
        Runnable windDown = () -> {
            began.release();
            mayEnd.acquireUninterruptibly();
            mayEnd.release();
        };
        context.addApplicationListener(event -> {
            Object payload = event instanceof PayloadApplicationEvent<?> wrapped ? wrapped.getPayload() : event;
            if (payload instanceof LeadershipEvent.Lost) {
                windDown.run();
            }
        });

        deleteFiles();

        began.acquire();
        assertKeepsNewcomersOutUntilTheWorkEnds();
        eventually(() -> isLive() == rejoin && isReady() == rejoin);
    }

    @Test
    void whatTheApplicationSaysOfItsOwnReadinessStands() throws Exception {
        run(List.of(Jobs.class));
        Hold hold = context.getBean(FencedLock.class).hold();
        deleteFiles();
        eventually(() -> !isReady());

        AvailabilityChangeEvent.publish(context, ReadinessState.ACCEPTING_TRAFFIC);
        eventually(() -> !isReady());
        AvailabilityChangeEvent.publish(context, ReadinessState.REFUSING_TRAFFIC);
        hold.close();

        leadingJobs(context);
        eventually(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("conclave-availability")));
        assertThat(isReady()).isFalse();
    }
}
