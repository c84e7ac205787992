package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Calls the copies of the box office, which listen on loopback ports. */
final class Customers {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Customers() {}

    static String get(int port, String path) {
        return send(port, "GET", path).join().body();
    }

    /** Posts to the copies in turn, without waiting for one answer before the next request. */
    static List<HttpResponse<String>> rush(int requests, String path, int... ports) {
        List<CompletableFuture<HttpResponse<String>>> answers = IntStream.range(0, requests)
                .mapToObj(i -> send(ports[i % ports.length], "POST", path))
                .toList();
        return answers.stream().map(CompletableFuture::join).toList();
    }

    static void assertReceiptsHaveNoGapOrRepeat(int... ports) {
        assertThat(rush(40, "/receipts", ports).stream().map(HttpResponse::body))
                .containsExactlyInAnyOrderElementsOf(
                        LongStream.rangeClosed(1, 40).mapToObj(Long::toString).toList());
    }

    private static CompletableFuture<HttpResponse<String>> send(int port, String method, String path) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        return CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofString());
    }
}
