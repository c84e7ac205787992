package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.resilience.InvocationRejectedException;
import org.springframework.resilience.annotation.ConcurrencyLimit;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;

/** Where the advice that came with Spring 7 runs. */
class ResilienceOrderTest {
    @TempDir
    Path directory;

    @EnableResilientMethods
    static class Resilient {}

    static class Service {
        @Retryable(delay = 1)
        @Exclusive
        public void flaky(List<Long> tokens) {
            tokens.add(Fencing.token());
            if (tokens.size() < 3) {
                throw new IllegalStateException("Not yet.");
            }
        }

        @ConcurrencyLimit(limit = 1, policy = ConcurrencyLimit.ThrottlePolicy.REJECT)
        @Exclusive("#{#name}")
        public void limited(String name, Runnable work) {
            work.run();
        }
    }

    private void withService(Consumer<Service> test) {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(ConclaveAutoConfiguration.class))
                .withPropertyValues("conclave.domain=shop", "conclave.directory=" + directory, "conclave.names=64")
                .withUserConfiguration(Resilient.class, Service.class)
                .run(context -> test.accept(context.getBean(Service.class)));
    }

    @Test
    void eachAttemptTakesTheLockAnew() {
        List<Long> tokens = new ArrayList<>();
        withService(service -> service.flaky(tokens));
        assertThat(tokens).hasSize(3).doesNotHaveDuplicates().isSorted();
    }

    /** The guard would have refused the null name. */
    @Test
    void theConcurrencyLimitComesAheadOfTheLock() {
        withService(service -> service.limited(
                "outer",
                () -> assertThatExceptionOfType(InvocationRejectedException.class)
                        .isThrownBy(() -> service.limited(null, () -> {}))));
    }
}
