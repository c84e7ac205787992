package dev.conclave.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Synchronizer;
import dev.conclave.testing.Sandbox;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An example of docs/metrics.md. */
class ManualMetersTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void ordersShareOneTagThatStartsAtZero() {
        Conclave conclave = sandbox.open();
        MeterRegistry registry = new SimpleMeterRegistry();
        ConclaveMetrics metrics = new ConclaveMetrics(conclave);
        metrics.tagLocksBy(name -> name.startsWith("order-") ? "order" : name); // one tag value for many locks
        metrics.expectLock("order"); // its meters start at zero
        metrics.expectElection("reports");
        metrics.expect(Synchronizer.SEMAPHORE, "gpu");
        metrics.bindTo(registry);
        Timer held = registry.get("conclave.lock.hold").tag("lock", "order").timer();
        assertThat(held.count()).isZero();
        assertThat(registry.get("conclave.synchronizer.hold")
                        .tag("name", "gpu")
                        .timer()
                        .count())
                .isZero();

        conclave.lock("order-1").hold().close();

        assertThat(held.count()).isOne();
        assertThat(registry.get("conclave.election.leading")
                        .tag("election", "reports")
                        .gauge()
                        .value())
                .isZero();
    }
}
