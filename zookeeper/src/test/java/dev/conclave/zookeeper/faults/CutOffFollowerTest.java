package dev.conclave.zookeeper.faults;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.LockLostException;
import dev.conclave.testing.Sandbox;
import dev.conclave.zookeeper.ZooKeeperMember;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The hardest case for a member's clocks: the shortest time-out that the tick allows, on a server that still answers. */
class CutOffFollowerTest {
    private static final int TICK_MILLIS = 1_500;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void aHolderKnowsFirstAlthoughItsServerGoesOnAnsweringIt() throws Exception {
        Ensemble ensemble = sandbox.own(new Ensemble(TICK_MILLIS));
        int leader = ensemble.leader();
        int follower = (leader + 1) % Ensemble.SIZE;
        Conclave rival = sandbox.open(
                builder -> builder.engine("zookeeper://" + ensemble.address(leader) + "?session-timeout=60s"));
        Conclave member = sandbox.open(
                builder -> builder.engine("zookeeper://" + ensemble.address(follower) + "?session-timeout=100ms"));
        ZooKeeperMember clocks = ZooKeeperMember.of(member).orElseThrow();
        assertThat(clocks.sessionTimeout()).as("negotiated").hasMillis(2 * TICK_MILLIS);
        Hold hold = member.lock("a").hold();
        CompletableFuture<Boolean> overlap = rival.lock("a").holdAsync().thenApply(next -> {
            try (next) {
                return hold.isValid();
            }
        });
        // From a renewal on, the member goes by its writes and no longer by its session's birth.
        AtomicReference<Duration> before = new AtomicReference<>(clocks.validFor());
        eventually().until(() -> before.getAndSet(clocks.validFor()).compareTo(before.get()) < 0);

        ensemble.isolate(follower);

        assertThat(overlap.get(PATIENCE.toSeconds(), SECONDS)).isFalse();
        ensemble.heal(follower);
        assertThatThrownBy(hold::close).isInstanceOf(LockLostException.class);
    }
}
