package dev.conclave.offheap.members;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.offheap.place.Doorbell;
import dev.conclave.offheap.place.PeerLinks;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lets a member sleep until a peer dies or has news. It keeps a link to each peer that it has had to wait for.
 *
 * <p>This only saves time. A broken link proves nothing, and leads to a probe; a lost wake-up leaves the sleeper to its
 * next poll. {@link #await} and {@link #reconcile} belong to the agent thread, and the rest to any.
 */
public final class PeerWatch implements Ringer {
    /** How often peers are probed although their links hold: a child may have inherited the other end. */
    public static final long PROBE_PERIOD = MILLISECONDS.toNanos(150);

    private static final long OVERDUE = SECONDS.toNanos(1);

    private final PeerLinks links;
    private final Slots slots;
    private final DeadMembers deadMembers;
    private final int ownSlot;
    private final Set<Thread> sleepers = ConcurrentHashMap.newKeySet();

    // By slot: the incarnation to watch, the one that the link is for, and how often linking to that has failed.
    private final AtomicLongArray wanted;
    private final long[] watched;
    private final int[] failedLinks;

    private volatile @Nullable Doorbell doorbell;
    private volatile boolean probedAll;
    private long retryMillis = Long.MAX_VALUE;
    private volatile long lastProbeOfAll = System.nanoTime();

    public PeerWatch(PeerLinks links, Slots slots, DeadMembers deadMembers, int ownSlot) {
        this.links = links;
        this.slots = slots;
        this.deadMembers = deadMembers;
        this.ownSlot = ownSlot;
        links.setOwnSlot(ownSlot);
        this.wanted = new AtomicLongArray(slots.capacity());
        this.watched = new long[slots.capacity()];
        this.failedLinks = new int[slots.capacity()];
    }

    /** Watches a slot's present member for as long as it lives. */
    public void watch(int slot) {
        long incarnation = slots.occupant(slot);
        if (slot != ownSlot && wanted.get(slot) != incarnation) {
            wanted.set(slot, incarnation);
            wake();
        }
    }

    /** Probes a peer that is not watched, but only as often as those that are, and tells whether it is gone. */
    public boolean probe(int slot, long incarnation) {
        return probedAll && deadMembers.evictIfDead(slot, incarnation);
    }

    /** Has a doorbell hear a slot's present member. It returns false if that was dead, or cannot be reached just now. */
    public boolean watchAt(Doorbell bell, int slot) {
        long incarnation = slots.occupant(slot);
        return slot == ownSlot
                || bell.isLinked(slot, incarnation)
                || (!deadMembers.evictIfDead(slot, incarnation) && bell.link(slot, incarnation));
    }

    /** Has the calling thread unparked whenever a watched peer dies or has news. */
    public void subscribe() {
        sleepers.add(Thread.currentThread());
    }

    public void unsubscribe() {
        sleepers.remove(Thread.currentThread());
    }

    /** Returns the member's doorbell, if it can have one. Whoever sleeps there is woken with the other sleepers. */
    public @Nullable Doorbell doorbell() {
        if (doorbell == null) {
            doorbell = links.doorbell();
        }
        return doorbell;
    }

    public void wakeSleepers() {
        Doorbell bell = doorbell;
        if (bell != null) {
            bell.wake();
        }
        for (Thread sleeper : sleepers) {
            LockSupport.unpark(sleeper);
        }
    }

    /** Wakes every member that watches this one. */
    public void announce() {
        links.announce();
    }

    /** If the peer has not greeted this member, as those of release 0.1.0 never do, it wakes all that watch. */
    @Override
    public void ring(int slot, boolean atDoorbell) {
        if (!links.ring(slot, atDoorbell)) {
            links.announce();
        }
    }

    /** Makes {@link #await} return. */
    public void wake() {
        links.wake();
    }

    /** Sleeps until something happens or the time is up. */
    public void await(long timeoutMillis) throws IOException {
        boolean heardNews = links.await(Math.min(timeoutMillis, retryMillis));
        retryMillis = Long.MAX_VALUE;
        if (heardNews) {
            wakeSleepers();
        }
    }

    /** Tells whether the agent thread has fallen behind, so that a waiter must look for deaths by itself. */
    public boolean isOverdue() {
        return System.nanoTime() - lastProbeOfAll > OVERDUE;
    }

    /** Probes the watched peers, evicts the dead and wakes the sleepers, and links to the living. */
    public void reconcile() throws IOException {
        long now = System.nanoTime();
        boolean probeAll = now - lastProbeOfAll >= PROBE_PERIOD;
        for (int slot = slots.slotsUsed() - 1; slot >= 0; slot--) {
            long incarnation = wanted.get(slot);
            if (watched[slot] != incarnation) {
                watched[slot] = incarnation;
                failedLinks[slot] = 0;
                links.unlink(slot);
            }
            boolean linked = links.isLinked(slot);
            if (incarnation == Slots.FREE || (linked && !probeAll)) {
                continue;
            }
            if (deadMembers.evictIfDead(slot, incarnation)) {
                wanted.compareAndSet(slot, incarnation, Slots.FREE);
                wakeSleepers();
            } else if (!linked && !links.link(slot, incarnation)) {
                // Most often it is dying, and the kernel has ended only one of its signs so far.
                retryMillis = Math.min(retryMillis, 1 + Math.min(failedLinks[slot]++, 1 << 16) / 4);
            }
        }
        probedAll = probeAll;
        if (probeAll) {
            lastProbeOfAll = now;
        }
    }
}
