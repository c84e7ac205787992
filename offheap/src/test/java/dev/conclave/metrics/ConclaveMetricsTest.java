package dev.conclave.metrics;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.FencedLock;
import dev.conclave.Permit;
import dev.conclave.Synchronizer;
import dev.conclave.memory.Crash;
import dev.conclave.testing.Sandbox;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
class ConclaveMetricsTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private Conclave conclave;
    private Conclave rival;

    @BeforeEach
    void openMembers() {
        conclave = sandbox.open(builder -> builder.members(4).names(32));
        rival = sandbox.open();
    }

    private ConclaveMetrics bind() {
        ConclaveMetrics metrics = new ConclaveMetrics(conclave);
        metrics.bindTo(registry);
        return metrics;
    }

    private static void holding(FencedLock lock, Runnable work) {
        lock.lock();
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }

    private void takeOnce(String lock) {
        holding(conclave.lock(lock), () -> {});
    }

    private void assertScraped(String... lines) {
        assertThat(registry.scrape().lines()).contains(lines);
    }

    private void awaitScraped(String... lines) {
        eventually().untilAsserted(() -> assertScraped(lines));
    }

    @Test
    void aScrapeCountsAcquisitionsAndTimeoutsButNotReentry() {
        bind().bindTo(registry);
        takeOnce("invoice");
        holding(conclave.lock("invoice"), () -> takeOnce("invoice"));
        holding(
                rival.lock("invoice"),
                () -> assertThat(conclave.lock("invoice").tryLock()).isFalse());
        assertScraped(
                "conclave_lock_acquisitions_total{domain=\"test\",path=\"fast\"} 2.0",
                "conclave_lock_acquisitions_total{domain=\"test\",path=\"chain\"} 0.0",
                "conclave_lock_acquisitions_total{domain=\"test\",path=\"fallback\"} 0.0",
                "conclave_lock_acquisitions_total{domain=\"test\",path=\"recovered\"} 0.0",
                "conclave_lock_wait_seconds_count{domain=\"test\",lock=\"invoice\"} 2",
                "conclave_lock_hold_seconds_count{domain=\"test\",lock=\"invoice\"} 2",
                "conclave_lock_timeouts_total{domain=\"test\",lock=\"invoice\"} 1.0",
                "conclave_lock_recoveries_total{domain=\"test\",lock=\"invoice\"} 0.0");
    }

    @Test
    void theOtherSynchronizersAreCountedByKindAndName() {
        bind().expect(Synchronizer.WRITE_LOCK, "index");
        Lock read = conclave.readWriteLock("index").readLock();
        assertThat(read.tryLock()).isTrue();
        read.unlock();
        try (Permit permit = conclave.semaphore("gpu", 1).hold()) {
            assertThat(conclave.semaphore(permit.name(), 1).tryHold(Duration.ZERO))
                    .isEmpty();
        }
        assertThat(conclave.once("schema").run(() -> {})).isTrue();
        assertThat(conclave.once("schema").run(() -> {})).isFalse();
        assertScraped(
                "conclave_synchronizer_hold_seconds_count{domain=\"test\",kind=\"read_lock\",name=\"index\"} 1",
                "conclave_synchronizer_hold_seconds_count{domain=\"test\",kind=\"write_lock\",name=\"index\"} 0",
                "conclave_synchronizer_wait_seconds_count{domain=\"test\",kind=\"semaphore\",name=\"gpu\"} 1",
                "conclave_synchronizer_timeouts_total{domain=\"test\",kind=\"semaphore\",name=\"gpu\"} 1.0",
                "conclave_synchronizer_hold_seconds_count{domain=\"test\",kind=\"once\",name=\"schema\"} 1",
                "conclave_synchronizer_recoveries_total{domain=\"test\",kind=\"once\",name=\"schema\"} 0.0");
    }

    @Test
    void theHoldTimeCoversTheHold() {
        bind();
        long start = System.nanoTime();
        holding(conclave.lock("invoice"), () -> {
            long acquired = System.nanoTime();
            eventually().until(() -> System.nanoTime() - acquired > 5_000_000);
        });
        assertThat(registry.get("conclave.lock.hold").timer().totalTime(TimeUnit.NANOSECONDS))
                .isBetween(5e6, (double) (System.nanoTime() - start));
    }

    /** Takes a lock and dies with it. */
    static final class DyingHolder {
        @SuppressWarnings("LockNotBeforeTry")
        public static void main(String[] arguments) {
            Conclave.builder(Sandbox.DOMAIN)
                    .directory(Path.of(arguments[0]))
                    .open()
                    .lock("invoice")
                    .lock();
            Runtime.getRuntime().halt(0);
        }
    }

    @Test
    void takingOverFromADeadHolderCountsAsARecovery() {
        bind();
        assertThat(sandbox.fork(DyingHolder.class).awaitExit()).isZero();
        takeOnce("invoice");
        assertScraped(
                "conclave_lock_acquisitions_total{domain=\"test\",path=\"recovered\"} 1.0",
                "conclave_lock_recoveries_total{domain=\"test\",lock=\"invoice\"} 1.0");
    }

    @Test
    void aFollowerReportsZeroAndEachChangeIsCounted() throws InterruptedException {
        bind();
        Candidacy leader = rival.election("jobs").join();
        assertThat(leader.awaitLeadership(PATIENCE)).isTrue();
        Candidacy mine = conclave.election("jobs").join();
        awaitScraped("conclave_election_leading{domain=\"test\",election=\"jobs\"} 0.0");

        leader.close();
        awaitScraped(
                "conclave_election_leading{domain=\"test\",election=\"jobs\"} 1.0",
                "conclave_election_changes_total{change=\"gained\",domain=\"test\",election=\"jobs\"} 1.0");

        mine.close();
        awaitScraped(
                "conclave_election_leading{domain=\"test\",election=\"jobs\"} 0.0",
                "conclave_election_changes_total{change=\"lost\",domain=\"test\",election=\"jobs\"} 1.0");
    }

    @Test
    void aLeadershipFromBeforeTheBindingIsReported() throws InterruptedException {
        assertThat(conclave.election("jobs").join().awaitLeadership(PATIENCE)).isTrue();
        bind();
        assertScraped("conclave_election_leading{domain=\"test\",election=\"jobs\"} 1.0");
    }

    @Test
    void useIsReportedAgainstCapacity() {
        bind();
        rival.testAndSet("warm").testAndSet();
        rival.consensus("schema").propose(7);
        assertScraped(
                "conclave_members_used{domain=\"test\"} 2.0",
                "conclave_members_capacity{domain=\"test\"} 4.0",
                "conclave_names_used{domain=\"test\"} 1.0",
                "conclave_names_capacity{domain=\"test\"} 32.0",
                "conclave_decisions_used{domain=\"test\"} 1.0");
        rival.close();
        awaitScraped("conclave_members_used{domain=\"test\"} 1.0");
    }

    @Test
    void locksWithDeadHoldersAreCountedUntilTheyAreForgotten() {
        String engine = "memory://" + sandbox.directory().getFileName();
        conclave = sandbox.open(builder -> builder.engine(engine));
        Conclave victim = sandbox.open(builder -> builder.engine(engine));
        bind();
        assertThat(victim.lock("order-1").tryLock()).isTrue();
        assertThat(victim.lock("order-2").tryLock()).isTrue();
        awaitScraped("conclave_names_used{domain=\"test\"} 2.0", "conclave_locks_abandoned{domain=\"test\"} 0.0");

        Crash.of(victim);
        awaitScraped("conclave_locks_abandoned{domain=\"test\"} 2.0");

        conclave.forgetDeadHolder("order-1");
        awaitScraped("conclave_locks_abandoned{domain=\"test\"} 1.0");
    }

    @Test
    void deadWritersPermitsAndRunnersAreCountedUntilTheyAreForgotten() {
        String engine = "memory://" + sandbox.directory().getFileName();
        conclave = sandbox.open(builder -> builder.engine(engine));
        Conclave victim = sandbox.open(builder -> builder.engine(engine));
        bind();
        victim.once("done").run(() -> {});
        assertThat(victim.readWriteLock("index").writeLock().tryLock()).isTrue();
        assertThat(victim.semaphore("gpu", 2).hold().index()).isZero();
        assertThat(victim.semaphore("gpu", 2).hold().index()).isOne();
        assertThatThrownBy(() -> victim.once("migrate").run(() -> {
                    awaitScraped("conclave_locks_abandoned{domain=\"test\"} 0.0");
                    Crash.of(victim);
                }))
                .isInstanceOf(ConclaveException.class);
        awaitScraped("conclave_locks_abandoned{domain=\"test\"} 4.0");

        conclave.forgetDeadHolder("gpu");
        awaitScraped("conclave_locks_abandoned{domain=\"test\"} 2.0");
    }

    @Test
    void namesBeyondTheCapShareOneTagValue() throws InterruptedException {
        new ConclaveMetrics(conclave, Tags.of("copy", "a"), 2).bindTo(registry);
        IntStream.range(0, 500).parallel().forEach(order -> takeOnce("order-" + order));
        for (int i = 0; i < 4; i++) {
            assertThat(conclave.election("shard-" + i).join().awaitLeadership(PATIENCE))
                    .isTrue();
        }
        assertThat(registry.get("conclave.lock.hold").timers()).hasSize(3);
        awaitScraped(
                "conclave_lock_hold_seconds_count{copy=\"a\",domain=\"test\",lock=\"(other)\"} 498",
                "conclave_election_leading{copy=\"a\",domain=\"test\",election=\"(other)\"} 2.0");
        assertThatIllegalArgumentException().isThrownBy(() -> new ConclaveMetrics(conclave, Tags.empty(), -1));
    }

    @Test
    void anOddNameIsEscapedInTheScrape() {
        bind();
        takeOnce("a\"b\nü");
        assertScraped("conclave_lock_hold_seconds_count{domain=\"test\",lock=\"a\\\"b\\nü\"} 1");
    }

    @Test
    void aClosedMemberKeepsItsCountsAndReportsNoUse() {
        bind();
        takeOnce("invoice");
        String acquisitions = "conclave_lock_acquisitions_total{domain=\"test\",path=\"fast\"} 1.0";
        assertScraped(acquisitions);
        conclave.close();
        awaitScraped(acquisitions, "conclave_members_used{domain=\"test\"} NaN");
    }

    @Test
    void closingTheBinderRemovesItsMetersAndStopsObserving() {
        ConclaveMetrics metrics = bind();
        takeOnce("before");
        metrics.close();
        takeOnce("after");
        assertThat(registry.getMeters()).isEmpty();
    }

    @Test
    void aRuleLetsLocksShareATagAndExpectedNamesStartAtZero() {
        ConclaveMetrics metrics = new ConclaveMetrics(conclave);
        metrics.tagLocksBy(name -> name.replaceAll("-\\d+", ""));
        metrics.expectLock("order");
        metrics.bindTo(registry);
        metrics.expectElection("jobs");
        assertScraped(
                "conclave_lock_recoveries_total{domain=\"test\",lock=\"order\"} 0.0",
                "conclave_lock_recoveries_total{domain=\"test\",lock=\"(other)\"} 0.0",
                "conclave_election_changes_total{change=\"gained\",domain=\"test\",election=\"jobs\"} 0.0");
        takeOnce("order-1");
        takeOnce("order-2");
        assertScraped("conclave_lock_hold_seconds_count{domain=\"test\",lock=\"order\"} 2");
    }

    /** Micrometer 1.15's Prometheus registry drops a meter whose keys differ. */
    @Test
    void allMetersOfOneNameHaveTheSameTagKeys() {
        MeterRegistry lenient = new SimpleMeterRegistry();
        ConclaveMetrics metrics = new ConclaveMetrics(conclave, Tags.of("copy", "a"), 1);
        metrics.bindTo(lenient);
        for (String name : List.of("named", "beyond the cap")) {
            takeOnce(name);
            metrics.expectElection(name);
        }
        assertThat(lenient.getMeters())
                .allSatisfy(
                        meter -> assertThat(lenient.get(meter.getId().getName()).meters())
                                .extracting(other -> other.getId().getTags().stream()
                                        .map(Tag::getKey)
                                        .toList())
                                .containsOnly(meter.getId().getTags().stream()
                                        .map(Tag::getKey)
                                        .toList()));
    }

    @Test
    void aMemberThatIsBoundAfterARestartTakesOverTheMeters() throws InterruptedException {
        assertThat(conclave.election("jobs").join().awaitLeadership(PATIENCE)).isTrue();
        ConclaveMetrics earlier = bind();
        takeOnce("invoice");
        conclave.close();

        conclave = sandbox.open();
        bind();
        assertThat(conclave.election("jobs").join().awaitLeadership(PATIENCE)).isTrue();
        takeOnce("invoice");
        takeOnce("invoice");
        String[] lines = {
            "conclave_members_used{domain=\"test\"} 2.0",
            "conclave_election_leading{domain=\"test\",election=\"jobs\"} 1.0",
            "conclave_lock_acquisitions_total{domain=\"test\",path=\"fast\"} 2.0",
            "conclave_lock_hold_seconds_count{domain=\"test\",lock=\"invoice\"} 3"
        };
        awaitScraped(lines);
        earlier.close();
        assertScraped(lines);
    }
}
