package dev.conclave.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.FailureListener;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.Hold;
import dev.conclave.LeadershipListener;
import dev.conclave.Lease;
import dev.conclave.Permit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the snippets of the pages on domains, locks, synchronizers and elections. */
class ManualSnippetsTest {
    private final List<String> events = new CopyOnWriteArrayList<>();
    private final Application store = new Application();
    private final Application scheduler = store;
    private Conclave conclave;

    @TempDir
    Path directory;

    private final class Application {
        void repair(int id) {
            events.add("repair " + id);
        }

        void write(int id, long token) {
            events.add("write " + id + (token > 0 ? " with a token" : ""));
        }

        void start(long term) {
            events.add(term > 0 ? "start in a term" : "start");
        }

        void stop() {
            events.add("stop");
        }
    }

    private interface Job {
        void run(long term);
    }

    @BeforeEach
    void open() {
        conclave = Conclave.builder("orders")
                .directory(directory.resolve("small"))
                .names(4)
                .decisions(0)
                .open();
    }

    @AfterEach
    void close() {
        conclave.close();
    }

    @Test
    void aDomainIsOpenedAndInspected() {
        Conclave conclave = Conclave.builder("orders")
                .directory(directory)
                .names(20_000)
                .leaderLease(Duration.ofSeconds(5))
                .open();
        try (conclave) {
            DomainStatus status =
                    Conclave.builder("orders").directory(directory).inspect();
            assertThat(status.settings().names()).isEqualTo(20_000);
        }
    }

    @Test
    void aLockGuardsAWrite() throws InterruptedException {
        int id = 42;
        FencedLock lock = conclave.lock("order-" + id);
        if (lock.tryLock(2, TimeUnit.SECONDS)) {
            try {
                if (lock.previousHolderDied()) {
                    store.repair(id);
                }
                store.write(id, lock.fencingToken());
            } finally {
                lock.unlock();
            }
        }
        assertThat(events).containsExactly("write 42 with a token");
    }

    @Test
    void aLeaseIsExtendedAndReleased() {
        Lease lease = conclave.lease("nightly-report");
        OptionalLong token = lease.tryAcquire(Duration.ofMinutes(10));
        if (token.isPresent()) {
            lease.extend(token.getAsLong(), Duration.ofMinutes(30));
            lease.release(token.getAsLong());
        }
        assertThat(token).isPresent();
        assertThat(conclave.status().leases()).isEmpty();
    }

    @Test
    void aLeaderRunsItsJobs() throws InterruptedException {
        Iterator<Job> jobs = List.<Job>of(scheduler::start).iterator();
        try (Candidacy me = conclave.election("scheduler").join()) {
            if (me.awaitLeadership(Duration.ofSeconds(5))) {
                while (me.isLeader() && jobs.hasNext()) {
                    jobs.next().run(me.term());
                }
            }
        }
        assertThat(events).containsExactly("start in a term");
    }

    @Test
    void aListenerStartsAndStopsTheWork() throws InterruptedException {
        Candidacy me = conclave.election("scheduler").join(new LeadershipListener() {
            @Override
            public void elected(long term) {
                scheduler.start(term);
            }

            @Override
            public void revoked(long term) {
                scheduler.stop();
            }
        });
        me.awaitLeadership(Duration.ofMinutes(1));
        me.close();
        await().untilAsserted(() -> assertThat(events).containsExactly("start in a term", "stop"));
    }

    @Test
    void aMemberThatRejoinsHasAListener() {
        Conclave conclave =
                Conclave.builder("orders").directory(directory).rejoin(true).open();
        conclave.addFailureListener(new FailureListener() {
            @Override
            public void stuck(String reason) {
                alert(reason);
            }
        });
        try (conclave) {
            assertThat(conclave.status().members()).hasSize(1);
        }
        assertThat(events).isEmpty();
    }

    @Test
    @SuppressWarnings("FutureReturnValueIgnored")
    void holdsGuardWrites() {
        int id = 42;
        FencedLock lock = conclave.lock("order-" + id);
        try (Hold hold = lock.hold()) {
            store.write(id, hold.fencingToken());
        }
        lock.holdAsync().orTimeout(2, TimeUnit.SECONDS).thenAccept(hold -> {
            try (hold) {
                store.write(id, hold.fencingToken());
            }
        });
        await().untilAsserted(
                        () -> assertThat(events).containsExactly("write 42 with a token", "write 42 with a token"));
        await().until(() -> conclave.status().locks().isEmpty());
    }

    @Test
    void anIndexIsSearchedAndRebuilt() {
        FencedReadWriteLock index = conclave.readWriteLock("index");
        index.readLock().lock();
        try {
            if (!index.previousWriterDied()) {
                search();
            }
        } finally {
            index.readLock().unlock();
        }
        try (Hold writing = index.writeLock().hold()) {
            rebuild(writing.fencingToken());
        }
        assertThat(events).containsExactly("search", "rebuild with a token");
    }

    @Test
    void aPermitStandsForAGpu() {
        try (Permit gpu = conclave.semaphore("gpu", 3).hold()) {
            train(gpu.index());
        }
        assertThat(events).containsExactly("train on 0");
    }

    @Test
    void aMigrationRunsOnce() {
        boolean ranHere = conclave.once("migrate-v7").run(attempt -> {
            if (attempt.previousRunnerDied()) {
                cleanUp();
            }
            migrate();
        });
        assertThat(ranHere).isTrue();
        assertThat(conclave.once("migrate-v7").run(() -> migrate())).isFalse();
        assertThat(events).containsExactly("migrate");
    }

    private void alert(String reason) {
        events.add(reason);
    }

    private void search() {
        events.add("search");
    }

    private void rebuild(long token) {
        events.add(token > 0 ? "rebuild with a token" : "rebuild");
    }

    private void train(int gpu) {
        events.add("train on " + gpu);
    }

    private void cleanUp() {
        events.add("clean up");
    }

    private void migrate() {
        events.add("migrate");
    }
}
