package dev.conclave.zookeeper.primitives;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.Lease;
import dev.conclave.support.NamedHandle;
import dev.conclave.zookeeper.layout.LeaseRecord;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.StoredObject;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.BiPredicate;

/** A handle on a lease. Each change is conditional on what it read, so no caller waits for another. */
public final class NamedLease extends NamedHandle implements Lease {
    private final Name name;
    private final Lifecycle lifecycle;
    private final ExpiredLeases expired;

    public NamedLease(Name name, Lifecycle lifecycle, ExpiredLeases expired) {
        super(lifecycle, name, name.text());
        this.name = name;
        this.lifecycle = lifecycle;
        this.expired = expired;
    }

    private static long millis(Duration duration) {
        if (duration.isNegative() || duration.isZero()) {
            throw new IllegalArgumentException("A lease's duration must be positive, but is " + duration);
        }
        long millis = MILLISECONDS.convert(duration);
        return millis < Long.MAX_VALUE && Duration.ofMillis(millis).compareTo(duration) < 0 ? millis + 1 : millis;
    }

    @Override
    public OptionalLong tryAcquire(Duration duration) {
        long millis = millis(duration);
        Store store = new Store(lifecycle, name);
        long base = store.session().base();
        while (true) {
            StoredObject found = store.read();
            if (found != null && !LeaseRecord.of(found).hasExpiredAt(store.nowMillis())) {
                return OptionalLong.empty();
            }
            Store.Creation creation = store.create(LeaseRecord.encode(base, millis), found);
            if (creation != null) {
                expired.removeNowAndThen(store.session(), store.nowMillis());
                return OptionalLong.of(base + creation.zxid());
            }
        }
    }

    @Override
    public boolean extend(long token, Duration duration) {
        long millis = millis(duration);
        return change(
                token,
                (store, found) -> store.update(
                        found, LeaseRecord.encode(LeaseRecord.of(found).base(), millis)));
    }

    @Override
    public boolean release(long token) {
        return change(token, Store::delete);
    }

    private boolean change(long token, BiPredicate<Store, StoredObject> change) {
        Store store = new Store(lifecycle, name);
        while (true) {
            StoredObject found = store.read();
            if (found == null) {
                return false;
            }
            LeaseRecord lease = LeaseRecord.of(found);
            if (lease.token() != token || lease.hasExpiredAt(store.nowMillis())) {
                return false;
            }
            if (change.test(store, found)) {
                return true;
            }
        }
    }
}
