package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.metrics.ConclaveMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;

/** Whatever the application's code throws or holds, the starter goes on. */
class UserCodeTest extends LeadershipFixture {
    /** Throws a checked exception without declaring it, as Kotlin code can. */
    @SuppressWarnings("unchecked")
    private static <T extends Throwable> void sneak(Throwable failure) throws T {
        throw (T) failure;
    }

    static Stream<Throwable> failures() {
        return Stream.of(new IOException("checked"), new AssertionError("error"), new IllegalStateException("plain"));
    }

    @ParameterizedTest
    @MethodSource("failures")
    void aListenerThatThrowsIsLoggedAndEveryElectionIsStillLeftAndJoinedAgain(Throwable failure) {
        ConfigurableApplicationContext context = start(Jobs.class);
        Conclave observer = rival();
        List<String> log = recordLog();
        List<LeadershipEvent> seen = new CopyOnWriteArrayList<>();
        context.stop();
        context.addApplicationListener((ApplicationListener<?>) event -> {
            if (event instanceof LeadershipEvent change) {
                seen.add(change);
                sneak(failure);
            }
        });
        context.start();
        eventually(() -> seen.size() == 2);

        context.stop();
        assertThat(observer.status().elections()).isEmpty();
        assertThat(log).filteredOn(line -> line.endsWith(failure.getMessage())).hasSize(4);

        context.start();
        eventually(() -> seen.size() == 6);
    }

    static class Thrower {
        @LeaderOnly
        @Exclusive("ledger")
        void run(Throwable failure) {
            sneak(failure);
        }
    }

    @ParameterizedTest
    @MethodSource("failures")
    void aGuardedMethodThatThrowsKeepsNeitherItsLockNorItsTerm(Throwable failure) throws Exception {
        ConfigurableApplicationContext context = start(Jobs.class, Thrower.class);
        leadingJobs(context);
        Conclave observer = rival();
        assertThatThrownBy(() -> context.getBean(Thrower.class).run(failure))
                .hasStackTraceContaining(failure.toString());
        assertThatThrownBy(Fencing::term).isInstanceOf(IllegalStateException.class);
        assertThat(observer.status().locks()).isEmpty();

        context.close();
        assertThat(observer.status().members()).hasSize(1);
    }

    @Test
    void theMonitorOfTheCandidacyHoldsUpNeitherLeavingNorJoining() throws Exception {
        ConfigurableApplicationContext context = start(Jobs.class);
        Candidacy candidacy = context.getBean(Candidacy.class);
        synchronized (candidacy) {
            assertThat(threads.submit(() -> {
                        context.stop();
                        context.start();
                        return leadingJobs(context).post();
                    }))
                    .succeedsWithin(PATIENCE)
                    .isEqualTo("ran");
        }
    }

    @Test
    void theMonitorOfTheMetricsDoesNotHoldUpTheirBinding() {
        ConclaveMetrics metrics = start().getBean(ConclaveMetrics.class);
        synchronized (metrics) {
            assertThat(threads.submit(() -> metrics.bindTo(new SimpleMeterRegistry())))
                    .succeedsWithin(PATIENCE);
        }
    }
}
