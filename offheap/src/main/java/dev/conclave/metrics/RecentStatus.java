package dev.conclave.metrics;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.SynchronizerStatus;
import io.micrometer.core.instrument.Clock;
import java.util.Optional;

/**
 * Lets the gauges of one scrape share one reading of the domain, which visits every name. An engine may wait long for its
 * servers, so the reading has a thread of its own, and the one before stands in for it while it is overdue.
 */
final class RecentStatus {
    private static final long FRESH_NANOS = MILLISECONDS.toNanos(100);
    private static final long PATIENCE_NANOS = SECONDS.toNanos(1);

    record Reading(DomainStatus domain, SynchronizerStatus synchronizers) {}

    private final Conclave conclave;
    private final Clock clock;
    private Optional<Reading> latest = Optional.empty();
    private long readAt;
    private boolean underWay;
    private long dueNanos;

    /** A reading is used again only if no change of leadership has come since it began. */
    private long changes;

    private long changesBeforeLatest = -1;

    RecentStatus(Conclave conclave, Clock clock) {
        this.conclave = conclave;
        this.clock = clock;
    }

    /** Returns the status, or nothing if the member is closed, has failed or is cut off. */
    synchronized Optional<Reading> get() {
        if (!underWay && (changesBeforeLatest != changes || clock.monotonicTime() - readAt >= FRESH_NANOS)) {
            begin();
        }
        try {
            while (underWay && dueNanos - System.nanoTime() > 0) {
                NANOSECONDS.timedWait(this, dueNanos - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return latest;
    }

    private void begin() {
        long changesBefore = changes;
        Thread reader = new Thread(() -> read(changesBefore), "conclave-metrics");
        reader.setDaemon(true);
        reader.start();
        underWay = true;
        dueNanos = System.nanoTime() + PATIENCE_NANOS;
    }

    private void read(long changesBefore) {
        Optional<Reading> reading = Optional.empty();
        try {
            reading = Optional.of(new Reading(conclave.status(), conclave.synchronizers()));
        } catch (IllegalStateException closedOrFailed) {
            // The gauges show that as NaN.
        } finally {
            end(reading, changesBefore);
        }
    }

    private synchronized void end(Optional<Reading> reading, long changesBefore) {
        latest = reading;
        changesBeforeLatest = changesBefore;
        readAt = clock.monotonicTime();
        underWay = false;
        notifyAll();
    }

    /** The leadership has changed, so the latest reading must not even stand in for the next. */
    synchronized void invalidate() {
        changes++;
        latest = Optional.empty();
    }
}
