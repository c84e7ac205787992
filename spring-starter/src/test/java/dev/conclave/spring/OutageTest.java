package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import dev.conclave.LockLostException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.integration.support.leader.LockRegistryLeaderInitiator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A web application whose ensemble stops and comes back. */
class OutageTest extends EnsembleFixture {
    private final HttpClient client = HttpClient.newHttpClient();
    private final CountDownLatch mayEnd = new CountDownLatch(1);
    private ApplicationContext context;
    private Jobs jobs;

    @EnableAutoConfiguration
    static class Service {}

    private void serve(String sessionTimeout) {
        context = closedLater(application(Service.class, Jobs.class, LockRegistryTest.Initiator.class)
                .web(WebApplicationType.SERVLET)
                .properties(
                        "conclave.engine=" + address().replace("//", "//user:secret@") + "?session-timeout="
                                + sessionTimeout,
                        "spring.devtools.livereload.enabled=false",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.tomcat.basedir=" + directory.resolve("tomcat"),
                        "management.endpoints.web.exposure.include=health,conclave,prometheus",
                        "management.endpoint.health.probes.enabled=true",
                        "management.endpoint.health.group.strict.include=readinessState,conclave",
                        "management.endpoint.health.show-details=always")
                .run());
        closedLater(mayEnd::countDown);
        jobs = context.getBean(Jobs.class);
    }

    private HttpResponse<String> send(String endpoint) throws IOException, InterruptedException {
        String port = context.getEnvironment().getProperty("local.server.port");
        HttpResponse<String> response = client.send(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/actuator/" + endpoint))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.body()).doesNotContain("secret");
        return response;
    }

    private String get(String endpoint) throws IOException, InterruptedException {
        HttpResponse<String> response = send(endpoint);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }

    private interface Guarded {
        Object call(Callable<Object> work) throws Exception;
    }

    /** Returns once the call is inside its guard. It takes its last step when the test lets it. */
    private Future<Object> begin(Guarded method, Callable<Object> lastStep) throws InterruptedException {
        CountDownLatch inside = new CountDownLatch(1);
        Future<Object> call = threads.submit(() -> method.call(() -> {
            inside.countDown();
            mayEnd.await();
            return lastStep.call();
        }));
        inside.await();
        return call;
    }

    private static Throwable failureOf(Future<?> call) {
        return catchThrowable(call::get).getCause();
    }

    private static Callable<Object> throwingAfterTheLossOf(Supplier<Long> token) {
        return () -> {
            assertThatThrownBy(token::get).isInstanceOf(LockLostException.class);
            throw new IOException("own");
        };
    }

    @Test
    void callersLearnOfTheLossAndHealthIsDownUntilTheEnsembleIsBack() throws Exception {
        List<String> log = recordLog(
                Level.DEBUG,
                "dev.conclave",
                "org.apache.zookeeper.ZooKeeper",
                "org.apache.zookeeper.ClientCnxn",
                "org.apache.curator");
        serve("5s");
        var initiator = context.getBean(LockRegistryLeaderInitiator.class).getContext();
        eventually(initiator::isLeader);
        assertThat(get("conclave")).contains("\"domain\":\"shop\"", "\"candidates\":1");
        assertThat(get("prometheus"))
                .contains("conclave_members_used{domain=\"shop\"} 1.0")
                .doesNotContainPattern("conclave_\\w+_capacity");
        long term = jobs.leading(Fencing::term);

        CompletableFuture<String> succeeds = new CompletableFuture<>();
        CompletableFuture<String> fails = new CompletableFuture<>();
        CompletableFuture<String> monosWork = new CompletableFuture<>();
        CompletableFuture<String> fluxsWork = new CompletableFuture<>();
        List<Future<?>> publishers = List.of(
                jobs.mono("mono", () -> Mono.fromFuture(monosWork)).toFuture(),
                jobs.flux("flux", () -> Flux.just("a").concatWith(Mono.fromFuture(fluxsWork)))
                        .collectList()
                        .toFuture());
        List<Future<?>> returning = List.of(
                begin(work -> jobs.locked("a", work), () -> "done"),
                begin(work -> jobs.permitted("a", work), () -> "done"),
                begin(jobs::leading, () -> "done"),
                jobs.stage("succeeds", () -> succeeds));
        List<Future<?>> throwing = List.of(
                begin(work -> jobs.locked("b", work), throwingAfterTheLossOf(Fencing::token)),
                begin(work -> jobs.permitted("b", work), throwingAfterTheLossOf(Fencing::token)),
                begin(jobs::leading, throwingAfterTheLossOf(Fencing::term)),
                jobs.stage("fails", () -> fails));
        eventually(() ->
                Stream.of(succeeds, fails, monosWork, fluxsWork).allMatch(work -> work.getNumberOfDependents() > 0));

        server.stop();

        eventually(() -> send("health").statusCode() == 503);
        assertThat(send("health/conclave").body()).contains("DOWN", server.getConnectString(), "\"follower\"");
        assertThat(get("health/liveness") + get("health/readiness")).doesNotContain("DOWN", "OUT_OF_SERVICE");
        assertThat(send("health/strict").statusCode()).isEqualTo(503);
        assertThat(get("conclave")).startsWith("{\"error\":").contains("no session");
        eventually(() -> get("prometheus").contains("conclave_members_used{domain=\"shop\"} NaN"));
        assertThat(get("prometheus")).contains("conclave_election_leading{domain=\"shop\",election=\"default\"} 0.0");
        assertThatThrownBy(() -> jobs.impatient("other")).isInstanceOf(LockNotAcquiredException.class);
        assertThat(jobs.leading(() -> "ran")).isNull();
        assertThat(publishers).allSatisfy(call -> assertThat(failureOf(call)).isInstanceOf(LockLostException.class));
        assertThat(List.of(monosWork, fluxsWork)).allMatch(Future::isCancelled);
        eventually(() -> jobs.events().size() == 2 && !initiator.isLeader());
        CompletableFuture<String> patient = jobs.stage("patient", () -> CompletableFuture.completedFuture("ran"));

        server.restart();

        eventually(() -> send("health").statusCode() == 200 && jobs.events().size() == 3 && initiator.isLeader());
        assertThat(jobs.events())
                .hasExactlyElementsOfTypes(
                        LeadershipEvent.Gained.class, LeadershipEvent.Lost.class, LeadershipEvent.Gained.class);
        assertThat(jobs.leading(Fencing::term)).isGreaterThan(term);
        assertThat(patient.get()).isEqualTo("ran");

        // Only now, since a new session and a new term must not make up for those that were lost.
        mayEnd.countDown();
        succeeds.complete("done");
        fails.completeExceptionally(new IOException("own"));
        assertThat(returning).allSatisfy(call -> assertThat(failureOf(call)).isInstanceOf(LockLostException.class));
        assertThat(throwing).map(OutageTest::failureOf).allSatisfy(failure -> {
            assertThat(failure).isInstanceOf(IOException.class);
            assertThat(failure.getSuppressed()).hasAtLeastOneElementOfType(LockLostException.class);
        });
        for (String lock : List.of("a", "b", "succeeds", "fails", "mono", "flux")) {
            assertThat(jobs.locked(lock, Fencing::previousHolderDied)).as(lock).isTrue();
        }
        assertThat(log)
                .contains("INFO Joined the domain 'shop' (engine " + address()
                        + "). Leader of 'default': this application.")
                .anyMatch(line -> line.contains("All that it held is lost"))
                .noneMatch(line -> line.contains("secret"));
    }

    @Test
    void monitoringAnswersWhileTheSessionOutlastsAnOutage() throws Exception {
        serve("60s");
        Future<Object> call = begin(work -> jobs.locked("job", work), () -> "done");
        get("prometheus");

        server.stop();

        assertThat(get("conclave")).startsWith("{\"error\":").contains("no status within");
        assertThat(get("prometheus")).contains("conclave_members_used{domain=\"shop\"} 1.0");
        assertThatThrownBy(() -> jobs.impatient("job")).isInstanceOf(LockNotAcquiredException.class);
        assertThat(get("health/conclave")).contains("UP", "\"leader\"");

        server.restart();

        mayEnd.countDown();
        assertThat(call.get()).isEqualTo("done");
        eventually(() -> get("conclave").contains("\"locks\":["));
    }
}
