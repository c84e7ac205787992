package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.util.FileSystemUtils;

class ActuatorTest extends StarterFixture {
    private final HttpClient client = HttpClient.newHttpClient();
    private ApplicationContext context;

    @EnableAutoConfiguration
    static class Service {}

    private void serve(String... arguments) {
        context = closedLater(new SpringApplicationBuilder(Service.class)
                .web(WebApplicationType.SERVLET)
                .registerShutdownHook(false)
                .properties(domainProperties())
                .properties(
                        "spring.main.banner-mode=off",
                        "spring.devtools.livereload.enabled=false",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.tomcat.basedir=" + directory.resolve("tomcat"),
                        "management.endpoints.web.exposure.include=health,conclave,prometheus",
                        "management.endpoint.health.show-details=always")
                .run(arguments));
    }

    /** One long test, since a web application takes seconds to start. */
    @Test
    void aFollowerIsHealthyAndReportsItsDomainOverHttpUntilItFails() throws Exception {
        Conclave rival = rival();
        Candidacy leader = rival.election("default").join();
        assertThat(leader.awaitLeadership(PATIENCE)).isTrue();
        serve("--management.endpoint.conclave.access=unrestricted");

        assertThat(get("health/conclave")).contains("\"status\":\"UP\"", "\"elections\":{\"default\":\"follower\"}");

        rival.lease("nightly").tryAcquire(Duration.ofHours(1));
        FencedLock lock = context.getBean(FencedLock.class);
        CompletableFuture<Hold> waiting;
        lock.lock();
        try {
            assertThat(get("conclave"))
                    .contains(
                            "\"domain\":\"shop\"",
                            "\"locks\":[{\"name\":\"default\",\"holder\":{\"slot\":1,\"pid\":"
                                    + ProcessHandle.current().pid(),
                            "\"token\":\"" + lock.fencingToken() + "\"",
                            "\"candidates\":2,\"leader\":{\"member\":{\"slot\":0",
                            "\"term\":\"" + leader.term() + "\"",
                            "\"leases\":[{\"name\":\"nightly\"")
                    .containsPattern("\"since\":\"\\d{4}-")
                    .doesNotContain("\"waiter\":{");
            waiting = rival.lock("default").holdAsync();
            eventually(() -> get("conclave").contains("\"waiter\":{\"slot\":0,"));
        } finally {
            lock.unlock();
        }
        waiting.join().close();
        rival.once("schema").run(() -> {});
        try (Hold permit = rival.semaphore("gpu", 2).hold();
                Hold writing = rival.readWriteLock("index").writeLock().hold()) {
            assertThat(get("conclave"))
                    .contains(
                            "\"readWriteLocks\":[{\"name\":\"" + writing.name() + "\",\"writer\":{\"slot\":0",
                            "\"semaphores\":[{\"name\":\"gpu\",\"permits\":2,\"held\":[{\"index\":0,",
                            "\"token\":\"" + permit.fencingToken() + "\"",
                            "\"onces\":[{\"name\":\"schema\",\"state\":\"done\"");
        }
        assertThat(send("DELETE", "conclave", "").statusCode()).isEqualTo(405);
        assertThat(get("prometheus"))
                .contains(
                        "conclave_lock_hold_seconds_count{domain=\"shop\",lock=\"default\"} 1",
                        "conclave_members_used{domain=\"shop\"} 2");

        leader.close();
        eventually(() -> get("conclave").contains("\"leader\":{\"member\":{\"slot\":1"));
        eventually(() -> get("health/conclave").contains("\"default\":\"leader\""));
        assertThat(resign("default").statusCode()).isEqualTo(405);

        Hold delayingTheRejoin = lock.hold();
        FileSystemUtils.deleteRecursively(directory);
        eventually(() -> send("GET", "health/conclave", "").statusCode() == 503);
        delayingTheRejoin.close();
        eventually(() -> send("GET", "health/conclave", "").statusCode() == 200);
    }

    @Test
    void anOperatorWhoIsAllowedToMakesTheLeaderResign() throws Exception {
        serve("--conclave.actuator.allow-resign=true");
        assertThat(context.getBean(Candidacy.class).awaitLeadership(PATIENCE)).isTrue();
        Candidacy successor = rival().election("default").join();
        assertThat(get("conclave")).contains("\"candidates\":2");
        assertThat(resign("unknown").statusCode()).isEqualTo(400);

        assertThat(resign("default").body()).isEqualTo("{\"election\":\"default\",\"outcome\":\"RESIGNED\"}");
        assertThat(successor.awaitLeadership(PATIENCE)).isTrue();
        assertThat(resign("default").body()).contains("NOT_LEADING");
    }

    private HttpResponse<String> resign(String election) throws IOException, InterruptedException {
        return send("POST", "conclave", "{\"resign\":\"" + election + "\"}");
    }

    private String get(String endpoint) throws IOException, InterruptedException {
        HttpResponse<String> response = send("GET", endpoint, "");
        assertThat(response.statusCode()).isEqualTo(200);
        return response.body();
    }

    private HttpResponse<String> send(String method, String endpoint, String json)
            throws IOException, InterruptedException {
        String port = context.getEnvironment().getProperty("local.server.port");
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/actuator/" + endpoint))
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(json))
                .build();
        return client.send(request, HttpResponse.BodyHandlers.ofString());
    }
}
