package dev.conclave.offheap.place.memory;

import dev.conclave.offheap.place.Doorbell;
import dev.conclave.offheap.place.PeerLinks;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Links as references to the peers' own objects. */
final class MemoryLinks implements PeerLinks {
    private final Map<Long, MemoryLinks> living;
    private final @Nullable MemoryLinks[] peers;
    private final Set<MemoryLinks> watchers = ConcurrentHashMap.newKeySet();

    private volatile int ownSlot;
    private volatile boolean brokenOff;
    private boolean woken;
    private boolean heardNews;

    /** Creates the links of one of the {@code living} members, which are known by their incarnations. */
    MemoryLinks(Map<Long, MemoryLinks> living, int slots) {
        this.living = living;
        this.peers = new MemoryLinks[slots];
    }

    @Override
    public void setOwnSlot(int slot) {
        ownSlot = slot;
    }

    @Override
    public boolean link(int slot, long incarnation) {
        unlink(slot);
        MemoryLinks peer = living.get(incarnation);
        if (peer == null) {
            return false;
        }
        peers[slot] = peer;
        peer.watchers.add(this);
        // It may have announced something, or died, just before.
        hear();
        return true;
    }

    @Override
    public boolean isLinked(int slot) {
        MemoryLinks peer = peers[slot];
        return peer != null && !peer.brokenOff;
    }

    @Override
    public void unlink(int slot) {
        MemoryLinks peer = peers[slot];
        if (peer != null) {
            peers[slot] = null;
            peer.watchers.remove(this);
        }
    }

    /** Breaks every link to this member. */
    void breakOff() {
        brokenOff = true;
        announce();
    }

    @Override
    public void announce() {
        for (MemoryLinks watcher : watchers) {
            watcher.hear();
        }
        wake();
    }

    @Override
    public boolean ring(int slot, boolean atDoorbell) {
        boolean heard = false;
        for (MemoryLinks watcher : watchers) {
            if (watcher.ownSlot == slot && !watcher.brokenOff) {
                watcher.hear();
                heard = true;
            }
        }
        return heard;
    }

    /** Within one JVM, the way through the agent thread is short enough. */
    @Override
    public @Nullable Doorbell doorbell() {
        return null;
    }

    private synchronized void hear() {
        heardNews = true;
        wake();
    }

    @Override
    public synchronized void wake() {
        woken = true;
        notifyAll();
    }

    @Override
    @SuppressWarnings("WaitNotInLoop") // Returning early is harmless.
    public synchronized boolean await(long timeoutMillis) {
        try {
            if (!woken) {
                wait(timeoutMillis);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        boolean heard = heardNews;
        woken = false;
        heardNews = false;
        return heard;
    }

    @Override
    public void close() {
        for (int slot = 0; slot < peers.length; slot++) {
            unlink(slot);
        }
    }
}
