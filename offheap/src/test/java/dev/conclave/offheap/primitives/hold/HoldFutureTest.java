package dev.conclave.offheap.primitives.hold;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.Hold;
import dev.conclave.WinPath;
import dev.conclave.memory.Crash;
import dev.conclave.testing.Sandbox;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A future is cancelled after its lock was won, and before it could be completed. An observer keeps it there. */
class HoldFutureTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final Semaphore stall = new Semaphore(0);

    private Conclave open() {
        return sandbox.own(Conclave.builder("futures").engine("memory").open());
    }

    private CompletableFuture<Hold> wonButNotCompleted() {
        Conclave member = open();
        member.addObserver(new ConclaveObserver() {
            @Override
            public void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {
                stall.acquireUninterruptibly();
            }
        });
        CompletableFuture<Hold> future = member.lock("a").holdAsync();
        eventually().until(stall::hasQueuedThreads);
        return future;
    }

    @AfterEach
    void letTheObserverGo() {
        stall.release();
    }

    @Test
    void theLockIsFreeWhenCancelReturns() {
        assertThat(wonButNotCompleted().cancel(false)).isTrue();

        open().lock("a").tryHold(Duration.ZERO).orElseThrow().close();
    }

    @Test
    void aHoldThatFollowsADeathIsDeliveredAllTheSame() {
        Conclave victim = open();
        assertThat(victim.lock("a").hold().isValid()).isTrue();
        Crash.of(victim);
        CompletableFuture<Hold> future = wonButNotCompleted();

        assertThat(future.cancel(false)).isFalse();

        try (Hold hold = future.join()) {
            assertThat(hold.isValid() && hold.previousHolderDied()).isTrue();
        }
    }
}
