package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Hold;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.config.EnableWebFlux;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;

/** A server with one event loop, which would answer nothing if a guard blocked it. */
class WebFluxTest extends StarterFixture {
    private static final int REQUESTS = 20;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final AtomicInteger arrived = new AtomicInteger();
    private int port;

    @EnableWebFlux
    static class Web {}

    @RestController
    static class Counter {
        private volatile int count;

        @GetMapping("/next")
        @Exclusive("count")
        Mono<String> next() {
            int read = count;
            return Mono.delay(Duration.ofMillis(1)).map(tick -> {
                count = read + 1;
                return Integer.toString(read);
            });
        }

        @GetMapping(path = "/stream", produces = "text/event-stream")
        @Exclusive("count")
        Flux<Long> stream() {
            return Flux.interval(Duration.ofMillis(5)).onBackpressureDrop();
        }

        @GetMapping("/ping")
        String ping() {
            return "pong";
        }
    }

    private void serve() {
        ApplicationContext context = start(Web.class, Counter.class);
        var handler = new ReactorHttpHandlerAdapter(
                WebHttpHandlerBuilder.applicationContext(context).build());
        LoopResources loop = LoopResources.create("test", 1, true);
        closedLater(() -> loop.disposeLater(Duration.ZERO, PATIENCE).block());
        DisposableServer server = HttpServer.create()
                .host("127.0.0.1")
                .runOn(loop)
                .handle((request, response) -> {
                    arrived.incrementAndGet();
                    return handler.apply(request, response);
                })
                .bindNow();
        closedLater(server::disposeNow);
        port = server.port();
    }

    private CompletableFuture<String> get(String path) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .build();
        return client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).thenApply(HttpResponse::body);
    }

    @Test
    void requestsWaitWithoutBlockingTheLoopAndAClientThatLeavesFreesTheLock() throws IOException {
        serve();
        Hold hold = rival().lock("count").hold();
        List<CompletableFuture<String>> waiting =
                Stream.generate(() -> get("/next")).limit(REQUESTS).toList();
        eventually(() -> arrived.get() == REQUESTS);
        assertThat(get("/ping").join()).isEqualTo("pong");
        assertThat(waiting).noneMatch(CompletableFuture::isDone);
        hold.close();
        assertThat(waiting.stream().map(CompletableFuture::join)).doesNotHaveDuplicates();

        try (Socket stream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            stream.getOutputStream()
                    .write("GET /stream HTTP/1.1\r\nHost: test\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            assertThat(stream.getInputStream().read()).isEqualTo('H');
            assertThat(rival().lock("count").tryHold(Duration.ZERO)).isEmpty();
        }
        assertThat(get("/next").join()).isEqualTo(Integer.toString(REQUESTS));
    }
}
