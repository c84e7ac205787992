package dev.conclave.offheap.engine;

import dev.conclave.DomainStatus.Decision;
import dev.conclave.DomainStatus.HeldLease;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What a member that has rejoined refuses by itself. The new registers cannot be relied on for that, since a newcomer may
 * have come first, or left no room.
 */
final class Remembered {
    private record Key(Kind kind, String name) {}

    private final Set<Key> used = ConcurrentHashMap.newKeySet();
    private final Set<Name> doneOnces = ConcurrentHashMap.newKeySet();
    private final Map<String, Long> leaseExpiries = new ConcurrentHashMap<>();

    void add(CarriedState carried, CarriedState.Unwritten unwritten) {
        doneOnces.addAll(unwritten.doneOnces());
        for (String name : carried.status().testAndSets()) {
            used.add(new Key(Kind.TEST_AND_SET, name));
        }
        for (Decision decision : carried.status().decisions()) {
            used.add(new Key(Kind.DECISION, decision.name()));
        }
        leaseExpiries.values().removeIf(expiry -> expiry <= System.currentTimeMillis());
        for (HeldLease lease : unwritten.leases()) {
            leaseExpiries.merge(lease.name(), lease.expires().toEpochMilli(), Math::max);
        }
    }

    boolean wasUsed(Kind kind, String name) {
        return !used.isEmpty() && used.contains(new Key(kind, name));
    }

    /** Tells whether there was something to forget. */
    boolean forget(Kind kind, String name) {
        return used.remove(new Key(kind, name));
    }

    boolean isDone(Name once) {
        return doneOnces.contains(once);
    }

    boolean forgetDone(Name once) {
        return doneOnces.remove(once);
    }

    boolean isLeased(String name) {
        Long expiry = leaseExpiries.get(name);
        return expiry != null && expiry > System.currentTimeMillis();
    }
}
