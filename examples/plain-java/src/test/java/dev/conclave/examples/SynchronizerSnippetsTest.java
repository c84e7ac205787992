package dev.conclave.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.Hold;
import dev.conclave.Permit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Runs the manual's snippets on holds, read-write locks, semaphores and run-once. */
class SynchronizerSnippetsTest {
    private final List<String> events = new CopyOnWriteArrayList<>();

    @AutoClose
    private final Conclave conclave =
            Conclave.builder("snippets").engine("memory").open();

    private void write(long token) {
        events.add(token > 0 ? "write with a token" : "write");
    }

    @Test
    void aHoldGuardsAWriteNowAndAnotherLater() {
        FencedLock lock = conclave.lock("order-42");
        try (Hold hold = lock.hold()) {
            write(hold.fencingToken());
        }
        lock.holdAsync()
                .orTimeout(2, TimeUnit.MINUTES)
                .thenAccept(hold -> {
                    try (hold) {
                        write(hold.fencingToken());
                    }
                })
                .join();

        assertThat(events).containsExactly("write with a token", "write with a token");
    }

    @Test
    void anIndexIsSearchedAndRebuilt() {
        FencedReadWriteLock index = conclave.readWriteLock("index");
        index.readLock().lock();
        try {
            if (!index.previousWriterDied()) {
                events.add("search");
            }
        } finally {
            index.readLock().unlock();
        }
        try (Hold writing = index.writeLock().hold()) {
            write(writing.fencingToken());
        }

        assertThat(events).containsExactly("search", "write with a token");
    }

    @Test
    void aPermitStandsForAGpu() {
        try (Permit gpu = conclave.semaphore("gpu", 3).hold()) {
            assertThat(gpu.index()).isZero();
        }
    }

    @Test
    void aMigrationRunsOnce() {
        for (int call = 0; call < 2; call++) {
            boolean ranHere = conclave.once("migrate-v7").run(attempt -> {
                if (attempt.previousRunnerDied()) {
                    events.add("clean up");
                }
                events.add("migrate");
            });
            assertThat(ranHere).isEqualTo(call == 0);
        }

        assertThat(events).containsExactly("migrate");
    }
}
