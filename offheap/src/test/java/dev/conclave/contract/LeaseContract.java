package dev.conclave.contract;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.conclave.Lease;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

abstract class LeaseContract {
    private static final Duration HOUR = Duration.ofHours(1);

    private final Fixture domain;

    LeaseContract(Fixture domain) {
        this.domain = domain;
    }

    @Test
    void isNotReentrantAndEndsOnlyByItsToken() {
        Lease lease = domain.open().lease("job");
        Lease elsewhere = domain.open().lease("job");
        long token = lease.tryAcquire(ChronoUnit.FOREVER.getDuration()).orElseThrow();
        assertThat(lease.tryAcquire(HOUR)).isEmpty();
        assertThat(elsewhere.release(token + 1)).isFalse();
        assertThat(elsewhere.tryAcquire(HOUR)).isEmpty();
        assertThat(elsewhere.release(token)).isTrue();
        assertThat(lease.extend(token, HOUR)).isFalse();
        assertThat(lease.tryAcquire(HOUR).orElseThrow()).isGreaterThan(token);
    }

    @Test
    void aLateHolderCannotTouchItsSuccessorsLease() {
        Lease lease = domain.open().lease("job");
        long late = lease.tryAcquire(HOUR).orElseThrow();
        assertThat(lease.extend(late, Duration.ofNanos(1))).isTrue();
        long successor = eventually()
                .until(() -> lease.tryAcquire(HOUR), OptionalLong::isPresent)
                .orElseThrow();
        assertThat(lease.release(late)).isFalse();
        assertThat(lease.extend(late, Duration.ofMillis(1))).isFalse();
        assertThat(lease.release(successor)).isTrue();
    }

    @Test
    void refusesADurationThatIsNotPositive() {
        Lease lease = domain.open().lease("job");
        assertThatIllegalArgumentException().isThrownBy(() -> lease.tryAcquire(Duration.ZERO));
        assertThatIllegalArgumentException().isThrownBy(() -> lease.extend(1, HOUR.negated()));
    }
}
