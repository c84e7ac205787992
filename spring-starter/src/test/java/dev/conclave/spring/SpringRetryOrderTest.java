package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.RetryConfiguration;
import org.springframework.retry.annotation.Retryable;

/** Spring Retry is the library for Boot 3. */
class SpringRetryOrderTest extends StarterFixture {
    static class Flaky {
        @Retryable(backoff = @Backoff(delay = 1))
        @Exclusive
        public void run(List<Long> tokens) {
            tokens.add(Fencing.token());
            if (tokens.size() < 3) {
                throw new IllegalStateException("Not yet.");
            }
        }
    }

    @Test
    void allAttemptsRunUnderOneHold() {
        List<Long> tokens = new ArrayList<>();
        start(Flaky.class, RetryConfiguration.class).getBean(Flaky.class).run(tokens);
        assertThat(tokens).hasSize(3).containsOnly(tokens.get(0));
    }
}
