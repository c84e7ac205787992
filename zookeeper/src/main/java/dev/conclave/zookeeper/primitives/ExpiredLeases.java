package dev.conclave.zookeeper.primitives;

import static java.util.concurrent.TimeUnit.MINUTES;

import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.LeaseRecord;
import dev.conclave.zookeeper.layout.StoredObject;
import dev.conclave.zookeeper.session.Session;
import java.util.concurrent.atomic.AtomicLong;

/** Deletes leases that have run out and that nobody takes again. Whoever makes leases does so, once a minute at most. */
public final class ExpiredLeases {
    private static final long INTERVAL_NANOS = MINUTES.toNanos(1);

    private final AtomicLong lastRun = new AtomicLong(System.nanoTime() - INTERVAL_NANOS);

    /** Returns at once. A lease that is extended or replaced meanwhile stays, since each deletion is conditional. */
    @SuppressWarnings("FutureReturnValueIgnored") // What is missed is found next time.
    void removeNowAndThen(Session session, long nowMillis) {
        long last = lastRun.get();
        long now = System.nanoTime();
        if (now - last < INTERVAL_NANOS || !lastRun.compareAndSet(last, now)) {
            return;
        }
        Link link = session.link();
        link.list(session.nodes().folder(Kind.LEASE))
                .thenCompose(link::read)
                .thenAccept(leases -> leases.forEach((path, node) -> {
                    StoredObject lease = StoredObject.of(path, node);
                    if (LeaseRecord.of(lease).hasExpiredAt(nowMillis)) {
                        link.write(lease.delete());
                    }
                }));
    }
}
