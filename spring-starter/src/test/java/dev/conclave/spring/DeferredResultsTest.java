package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.metrics.ConclaveMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** {@code @Exclusive} on methods that return a stage or a publisher. */
class DeferredResultsTest extends StarterFixture {
    static class Jobs {
        @Exclusive("job")
        <T> CompletableFuture<T> stage(Supplier<CompletableFuture<T>> work) {
            return work.get();
        }

        @Exclusive("job")
        <T> Mono<T> mono(Supplier<Mono<T>> work) {
            return work.get();
        }

        @Exclusive("job")
        <T> Flux<T> flux(Supplier<Flux<T>> work) {
            return work.get();
        }

        @Exclusive("job")
        <T> T blocking(Supplier<T> work) {
            return work.get();
        }

        @Exclusive(value = "job", waitFor = "50ms")
        Mono<String> patient() {
            return Mono.just("ran");
        }

        @Exclusive(value = "job", waitFor = "1ms")
        CompletionStage<String> impatient() {
            return CompletableFuture.completedStage("ran");
        }

        @Exclusive(value = "job", onTimeout = Exclusive.OnTimeout.SKIP)
        CompletableFuture<Optional<String>> optional() {
            return CompletableFuture.completedFuture(Optional.of("ran"));
        }

        @Exclusive(value = "job", onTimeout = Exclusive.OnTimeout.SKIP)
        Mono<String> skipping() {
            return Mono.just("ran");
        }

        @Exclusive(value = "gpu-#{#p0}", permits = 2)
        Flux<Integer> gpu(int rack) {
            return Flux.just(Fencing.permit()).concatWith(Mono.never());
        }
    }

    /** The example of docs/spring.md. */
    static class Shipping {
        private final Orders orders = new Orders();

        @Exclusive("order-#{#id}")
        Mono<Order> ship(long id) {
            long token = Fencing.token();
            return orders.find(id).flatMap(order -> orders.save(order.shipped(), token));
        }
    }

    record Order(long id, boolean isShipped, long token) {
        Order shipped() {
            return new Order(id, true, token);
        }
    }

    static class Orders {
        Mono<Order> find(long id) {
            return Mono.delay(Duration.ofMillis(1)).thenReturn(new Order(id, false, 0));
        }

        Mono<Order> save(Order order, long token) {
            return Mono.just(new Order(order.id(), order.isShipped(), token));
        }
    }

    private ApplicationContext context;
    private Jobs jobs;
    private Conclave rival;
    private FencedLock lock;

    @BeforeEach
    void startJobs() {
        context = start(Jobs.class, Shipping.class);
        jobs = context.getBean(Jobs.class);
        rival = rival();
        lock = rival.lock("job");
    }

    private boolean isFree() {
        Optional<Hold> hold = lock.tryHold(Duration.ZERO);
        hold.ifPresent(Hold::close);
        return hold.isPresent();
    }

    @Test
    void aStageHoldsUntilItCompletesWhateverTheCallerCancels() {
        CompletableFuture<String> work = new CompletableFuture<>();
        CompletableFuture<Long> token = new CompletableFuture<>();
        CompletableFuture<String> call;
        long earlier;
        try (Hold hold = lock.hold()) {
            earlier = hold.fencingToken();
            call = jobs.stage(() -> {
                token.complete(Fencing.token());
                return work;
            });
            assertThat(token).isNotDone();
        }
        assertThat(token.join()).isGreaterThan(earlier);

        call.cancel(true);

        assertThat(work).isNotDone();
        assertThat(isFree()).isFalse();
        work.complete("done");
        eventually(this::isFree);
    }

    @Test
    void aCallerThatGivesUpWhileWaitingLeavesNothingBehind() {
        AtomicInteger calls = new AtomicInteger();
        Hold hold = lock.hold();
        jobs.stage(() -> CompletableFuture.completedFuture(calls.incrementAndGet()))
                .cancel(false);
        jobs.mono(() -> Mono.just(calls.incrementAndGet())).subscribe().dispose();
        hold.close();

        assertThat(jobs.mono(() -> Mono.just(calls.incrementAndGet())).block()).isOne();
        assertThat(isFree()).isTrue();
    }

    @Test
    void aFailureReachesTheCallerWithTheLockFree() {
        RuntimeException failure = new IllegalArgumentException("broken");
        List<Mono<Object>> calls = List.of(
                Mono.fromFuture(() -> jobs.stage(() -> CompletableFuture.failedFuture(failure))),
                Mono.fromFuture(() -> jobs.stage(() -> {
                    throw failure;
                })),
                jobs.mono(() -> Mono.error(failure)),
                jobs.mono(() -> {
                    throw failure;
                }));
        for (Mono<Object> call : calls) {
            assertThat(call.onErrorResume(IllegalArgumentException.class, e -> Mono.just(isFree()))
                            .block())
                    .isEqualTo(true);
        }
    }

    @Test
    void aWaitThatRunsOutFailsOrSkips() {
        Hold hold = lock.hold();
        assertThatThrownBy(jobs.impatient().toCompletableFuture()::join)
                .hasCauseInstanceOf(LockNotAcquiredException.class);
        assertThatThrownBy(jobs.patient()::block).isInstanceOf(LockNotAcquiredException.class);
        assertThat(jobs.optional().join()).isEmpty();
        assertThat(jobs.skipping().blockOptional()).isEmpty();
        hold.close();
        assertThat(jobs.impatient().toCompletableFuture().join()).isEqualTo("ran");
        assertThat(jobs.optional().join()).contains("ran");
        assertThat(jobs.skipping().block()).isEqualTo("ran");
    }

    @Test
    void eachSubscriptionHoldsAnewAndAMonoEmitsWithTheLockFree() {
        Mono<Long> tokens = jobs.mono(() -> Mono.just(Fencing.token()));
        assertThat(isFree()).isTrue();
        assertThat(tokens.filter(token -> isFree()).repeat(2).collectList().block())
                .hasSize(3)
                .doesNotHaveDuplicates()
                .isSorted();
    }

    @Test
    void aTokenThatTheMethodReadServesItsLaterSteps() {
        Order order = context.getBean(Shipping.class).ship(7).block();
        try (Hold next = rival.lock("order-7").hold()) {
            assertThat(order.isShipped()).isTrue();
            assertThat(order.token()).isPositive().isLessThan(next.fencingToken());
        }
    }

    @Test
    void aFluxHoldsUntilItEndsOrIsCancelled() {
        Sinks.Many<String> values = Sinks.many().multicast().directBestEffort();
        Disposable first = jobs.flux(values::asFlux).subscribe();
        eventually(() -> values.currentSubscriberCount() == 1);
        assertThat(isFree()).isFalse();
        first.dispose();
        eventually(this::isFree);

        CompletableFuture<List<String>> second =
                jobs.flux(values::asFlux).collectList().toFuture();
        eventually(() -> values.tryEmitNext("a").isSuccess());
        assertThat(isFree()).isFalse();
        assertThat(values.tryEmitComplete().isSuccess()).isTrue();
        assertThat(second.join()).containsExactly("a");
        assertThat(isFree()).isTrue();
    }

    @Test
    void aCancelDoesNotTakeTheLockFromAMethodThatHasNotReturned() throws InterruptedException {
        CountDownLatch entered = new CountDownLatch(1);
        CompletableFuture<Mono<String>> result = new CompletableFuture<>();
        Disposable call = jobs.mono(() -> {
                    entered.countDown();
                    return result.join();
                })
                .subscribe();
        entered.await();
        call.dispose();
        assertThat(isFree()).isFalse();
        result.complete(Mono.never());
        eventually(this::isFree);
    }

    @Test
    void aNestedCallFailsAtOnce() {
        Supplier<Mono<String>> inner = () -> jobs.mono(() -> Mono.just("inner"));
        Supplier<CompletableFuture<String>> innerStage =
                () -> jobs.stage(() -> CompletableFuture.completedFuture("inner"));
        List<Supplier<String>> nestings = List.of(
                () -> jobs.mono(inner).block(),
                () -> jobs.mono(() -> Mono.delay(Duration.ofMillis(1)).flatMap(tick -> inner.get()))
                        .block(),
                () -> jobs.mono(() -> Mono.fromCallable(() -> jobs.blocking(() -> "inner")))
                        .block(),
                () -> jobs.mono(() -> Mono.fromFuture(innerStage)).block(),
                () -> jobs.stage(innerStage).join(),
                () -> jobs.blocking(() -> innerStage.get().join()),
                () -> jobs.blocking(() -> inner.get().block()));
        for (Supplier<String> nesting : nestings) {
            assertThatThrownBy(nesting::get).hasMessageContaining("could wait for itself");
            assertThat(isFree()).isTrue();
        }
    }

    @Test
    void theCallersOwnStepsAreNotNestedAndTakeTurns() {
        AtomicInteger inside = new AtomicInteger();
        List<Integer> seen = jobs.flux(() -> Flux.range(0, 100))
                .flatMap(i -> jobs.mono(() -> {
                    inside.incrementAndGet();
                    return Mono.delay(Duration.ofNanos(1)).map(tick -> inside.getAndDecrement());
                }))
                .collectList()
                .block();
        assertThat(seen).hasSize(100).containsOnly(1);
        assertThat(jobs.flux(() -> Flux.range(7, 100))
                        .next()
                        .map(first -> jobs.blocking(() -> first))
                        .block())
                .isEqualTo(7);
    }

    @Test
    void permitsLimitPublishersAndAreTaggedByTheirTemplate() {
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        context.getBean(ConclaveMetrics.class).bindTo(registry);

        assertThat(Flux.merge(IntStream.range(0, 3).mapToObj(i -> jobs.gpu(7)).toList())
                        .take(2)
                        .collectList()
                        .block())
                .containsExactlyInAnyOrder(0, 1);

        eventually(() -> rival.synchronizers().semaphores().isEmpty());
        assertThat(registry.get("conclave.synchronizer.wait")
                        .tag("name", "gpu-#{#p0}")
                        .timer()
                        .count())
                .isGreaterThanOrEqualTo(2);
    }
}
