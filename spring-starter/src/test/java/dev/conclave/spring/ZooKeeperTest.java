package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.LockProvider;
import net.javacrumbs.shedlock.core.SimpleLock;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ApplicationContext;
import org.springframework.integration.support.locks.LockRegistry;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Copies that share nothing but an ensemble that works. */
class ZooKeeperTest extends EnsembleFixture {
    @Test
    void everyGuardAndAdapterExcludesTheOtherCopy() throws Exception {
        ApplicationContext first = copyAt(address());
        ApplicationContext second = copyAt(address());
        Jobs mine = first.getBean(Jobs.class);
        Jobs theirs = second.getBean(Jobs.class);

        long token = mine.locked("job", () -> {
            assertThat(mine.impatient("job")).isEqualTo("ran");
            assertThatThrownBy(() -> theirs.impatient("job")).isInstanceOf(LockNotAcquiredException.class);
            assertThat(theirs.skipping("job").blockOptional()).isEmpty();
            assertThat(second.getBean(LockRegistry.class).obtain("job").tryLock())
                    .isFalse();
            return Fencing.token();
        });
        assertThat(List.of(
                        token,
                        theirs.stage("job", () -> CompletableFuture.completedFuture(Fencing.token()))
                                .join(),
                        mine.mono("job", () -> Mono.just(Fencing.token())).block(),
                        theirs.flux("job", () -> Flux.just(Fencing.token())).blockLast()))
                .isSorted()
                .doesNotHaveDuplicates();

        List<Integer> permits = mine.permitted(
                "gpu",
                () -> List.of(
                        Fencing.permit(),
                        threads.submit(() -> theirs.permitted("gpu", Fencing::permit))
                                .get()));
        assertThat(permits).containsExactlyInAnyOrder(0, 1);

        LockConfiguration nightly = new LockConfiguration(Instant.now(), "nightly", Duration.ofHours(1), Duration.ZERO);
        SimpleLock job = first.getBean(LockProvider.class).lock(nightly).orElseThrow();
        assertThat(second.getBean(LockProvider.class).lock(nightly)).isEmpty();
        job.unlock();
        second.getBean(LockProvider.class).lock(nightly).orElseThrow().unlock();

        assertThat(theirs.leading(Fencing::term)).isNull();
        long term = mine.leading(() -> {
            first.getBean(Candidacy.class).resign();
            return Fencing.term(); // A term that was given up is not lost.
        });
        eventually(() -> !theirs.events().isEmpty());
        assertThat(theirs.leading(Fencing::term)).isGreaterThan(term);
    }

    @Test
    void theThreadThatEndsOrCancelsTheWorkNeverWaitsForTheRelease() throws Exception {
        ApplicationContext context = copyAt(address());
        Jobs jobs = context.getBean(Jobs.class);
        BlockingQueue<Thread> releasers = new LinkedBlockingQueue<>();
        context.getBean(Conclave.class).addObserver(new ConclaveObserver() {
            @Override
            public void released(String lock, long heldNanos) {
                releasers.add(Thread.currentThread());
            }
        });

        CompletableFuture<String> work = new CompletableFuture<>();
        CompletableFuture<String> stage = jobs.stage("job", () -> work);
        eventually(() -> work.getNumberOfDependents() > 0);
        work.complete("done");
        assertThat(stage.join()).isEqualTo("done");
        assertThat(releasers.remove()).isNotSameAs(Thread.currentThread());

        for (String ending : List.of("complete", "fail", "cancel")) {
            Sinks.Many<String> values = Sinks.many().multicast().directBestEffort();
            Disposable call = jobs.flux("job", values::asFlux).onErrorComplete().subscribe();
            eventually(() -> values.tryEmitNext("a").isSuccess());
            switch (ending) {
                case "complete" -> values.tryEmitComplete().orThrow();
                case "fail" -> values.tryEmitError(new IOException()).orThrow();
                default -> call.dispose();
            }
            assertThat(releasers.take()).as(ending).isNotSameAs(Thread.currentThread());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            conclave.engine    | zookeeper://user:secret@SERVER/apps?connect-timeout=100ms | /apps within 100 ms
            conclave.engine    | zookeeper://user:secret@SERVER?timeout=1s                 | Its only options are
            conclave.engine    | zookeeper://user:secret                                   | Each server must be
            conclave.engine    | zookeeper://user:secret@/apps                             | names no server
            conclave.engine    | zookeeper:/user:secret@SERVER                             | names no server
            conclave.engine    | zookeeper:/apps                                           | no CuratorFramework bean
            conclave.engine    | zookeeper://                                              | no CuratorFramework bean
            conclave.engine    | zookeeper:/apps?session-timeout=5s                        | would have no effect
            conclave.engin     | zookeeper://user:secret@SERVER                            | is no setting
            conclave.directory | zookeeper://user:secret@SERVER                            | must be a plain path
            """)
    void aFailureToJoinIsExplainedWithoutTheSecret(String property, String value, String reason) throws IOException {
        server.stop();
        runner().withPropertyValues(property + "=" + value.replace("SERVER", server.getConnectString()))
                .run(context -> {
                    assertThat(analysisOf(context.getStartupFailure()))
                            .contains(property, reason)
                            .doesNotContain("secret");
                    assertThat(Throwables.getStackTrace(context.getStartupFailure()))
                            .doesNotContain("secret");
                });
    }
}
