package dev.conclave.metrics;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import io.micrometer.core.instrument.Clock;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Lets the gauges of one scrape share one reading of the domain, which visits every name. */
final class RecentStatus {
    private static final long FRESH_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Conclave conclave;
    private final Clock clock;
    private Optional<DomainStatus> status = Optional.empty();
    private long readAt;
    private volatile boolean outdated = true;

    RecentStatus(Conclave conclave, Clock clock) {
        this.conclave = conclave;
        this.clock = clock;
    }

    /** Returns the status, or nothing if the member is closed or has failed. */
    synchronized Optional<DomainStatus> get() {
        if (outdated || clock.monotonicTime() - readAt >= FRESH_NANOS) {
            outdated = false;
            try {
                status = Optional.of(conclave.status());
            } catch (IllegalStateException closedOrFailed) {
                status = Optional.empty();
            }
            readAt = clock.monotonicTime();
        }
        return status;
    }

    void invalidate() {
        outdated = true;
    }
}
