package dev.conclave;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LeaseTest {
    private static final Duration HOUR = Duration.ofHours(1);

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void isNotReentrantAndEndsOnlyByItsToken() {
        Lease lease = sandbox.open().lease("job");
        Lease elsewhere = sandbox.open().lease("job");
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
        Lease lease = sandbox.open().lease("job");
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
    void outlivesItsProcessAndIsNotReclaimed() {
        Conclave member = sandbox.open(builder -> builder.names(1));
        Child holder = sandbox.fork(Holder.class);
        long token = Long.parseLong(holder.readLine());
        holder.kill();
        assertThat(member.lease("job").tryAcquire(HOUR)).isEmpty();
        assertThatThrownBy(member.lock("other")::tryLock).isInstanceOf(DomainFullException.class);
        assertThat(member.lease("job").release(token)).isTrue();
        assertThat(member.lease("other").tryAcquire(HOUR)).isPresent();
    }

    static final class Holder {
        public static void main(String[] args) throws Exception {
            Conclave member =
                    Conclave.builder(Sandbox.DOMAIN).directory(Path.of(args[0])).open();
            System.out.println(member.lease("job").tryAcquire(HOUR).orElseThrow());
            System.in.readAllBytes();
        }
    }

    @Test
    void refusesADurationThatIsNotPositive() {
        Lease lease = sandbox.open().lease("job");
        assertThatIllegalArgumentException().isThrownBy(() -> lease.tryAcquire(Duration.ZERO));
        assertThatIllegalArgumentException().isThrownBy(() -> lease.extend(1, HOUR.negated()));
    }
}
