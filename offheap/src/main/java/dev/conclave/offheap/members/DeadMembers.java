package dev.conclave.offheap.members;

import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Liveness;
import dev.conclave.offheap.place.Liveness.Verdict;
import dev.conclave.offheap.runtime.Classes;
import dev.conclave.support.Log;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Frees dead members' slots at once, and leaves the slow part for later, so that it does not delay a takeover. */
public final class DeadMembers {
    private record Eviction(long incarnation, @Nullable MemberRecord record) {}

    private final DomainLabel domain;
    private final Liveness liveness;
    private final Slots slots;
    private final Queue<Eviction> untidy = new ConcurrentLinkedQueue<>();
    private final Map<Integer, Long> warnedOf = new ConcurrentHashMap<>();

    public DeadMembers(DomainLabel domain, Slots slots, Liveness liveness) {
        this.domain = domain;
        this.slots = slots;
        this.liveness = liveness;
        Classes.initialize(MethodHandles.lookup(), Eviction.class, Verdict.class);
    }

    /** Probes a slot's member, evicts it if it is dead, and tells whether it is gone. */
    public boolean evictIfDead(int slot, long incarnation) {
        if (!slots.isPresent(slot, incarnation)) {
            return true;
        }
        Verdict verdict = liveness.judge(slot, incarnation);
        if (verdict == Verdict.DEAD) {
            evict(slot, incarnation);
        } else if (verdict != Verdict.ALIVE) {
            warnOnce(slot, incarnation);
        }
        return !slots.isPresent(slot, incarnation);
    }

    /** Without this, a wait that may never end would have no visible cause. */
    private void warnOnce(int slot, long incarnation) {
        MemberRecord record = slots.record(slot, incarnation);
        // A member frees its slot before it deletes its socket, so one that has just left is not reported.
        if (record != null
                && slots.isPresent(slot, incarnation)
                && !Objects.equals(warnedOf.put(slot, incarnation), incarnation)) {
            Log.warn(
                    "A member of " + domain
                            + " keeps its locks because its socket is out of reach and its death cannot be proved: "
                            + record.describe() + ". If it has ended, stop every member and delete the domain's files.",
                    null);
        }
    }

    /** Probes every member. */
    public void evictAllDead() {
        for (int slot = 0; slot < slots.slotsUsed(); slot++) {
            evictIfDead(slot, slots.occupant(slot));
        }
    }

    void evict(int slot, long incarnation) {
        MemberRecord record = slots.record(slot, incarnation);
        if (slots.vacate(slot, incarnation)) {
            untidy.add(new Eviction(incarnation, record));
        }
    }

    /** Logs the evictions so far, and removes what those members left behind. */
    public void tidy() {
        for (Eviction eviction = untidy.poll(); eviction != null; eviction = untidy.poll()) {
            liveness.removeTraces(eviction.incarnation(), eviction.record());
            MemberRecord record = eviction.record();
            Log.info("A member of " + domain + " ended without closing: "
                    + (record == null ? "a joiner" : record.describe()));
        }
    }
}
