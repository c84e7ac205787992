package dev.conclave.membership;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lets a member sleep until a peer dies or has news. It holds a connection to each peer that it has had to wait for:
 * the kernel closes that at the peer's death, and the peer writes a byte to it when it steps down or unlocks.
 *
 * <p>This only saves time. A closed connection proves nothing, and leads to a probe; a lost wake-up leaves the sleeper
 * to its next poll. {@link #await}, {@link #reconcile} and {@link #close} belong to the agent thread, and the rest to
 * any.
 */
public final class PeerWatch implements Closeable {
    /** The state of the watch on one slot. */
    private static final class Peer {
        long incarnation;

        @Nullable
        SocketChannel connection;

        int failedConnects;
    }

    /** How often peers are probed although their connections are open: a child may have inherited the other end. */
    private static final long PROBE_PERIOD = MILLISECONDS.toNanos(150);

    private static final long OVERDUE = SECONDS.toNanos(1);

    private final Membership membership;
    private final ServerSocketChannel listener;
    private final Selector selector;
    private final SelectionKey accepting;
    private final AtomicLongArray wanted;
    private final Peer[] peers;
    private final Set<Thread> sleepers = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean hasNews = new AtomicBoolean();
    private final ByteBuffer scratch = ByteBuffer.allocateDirect(64);
    private long retryMillis = Long.MAX_VALUE;
    private volatile long lastProbeOfAll = System.nanoTime();

    public PeerWatch(Membership membership) throws IOException {
        int slots = membership.layout().settings().members();
        this.membership = membership;
        this.listener = membership.beacon().listener();
        this.wanted = new AtomicLongArray(slots);
        this.peers = new Peer[slots];
        for (int slot = 0; slot < slots; slot++) {
            peers[slot] = new Peer();
        }
        this.selector = Selector.open();
        this.accepting = listener.register(selector, SelectionKey.OP_ACCEPT);
    }

    /** Watches this member itself for a moment, so that the JDK initialises its classes now. */
    public void warmUp() throws IOException {
        try (SocketChannel connection =
                membership.signs().sockets().connect(membership.beacon().badge())) {
            connection.register(selector, SelectionKey.OP_READ);
            await(1);
        }
    }

    /** Watches a slot's present member for as long as it lives. */
    public void watch(int slot) {
        long incarnation = membership.slots().occupant(slot);
        if (slot != membership.member().slot() && wanted.get(slot) != incarnation) {
            wanted.set(slot, incarnation);
            wake();
        }
    }

    /** Has the calling thread unparked whenever a watched peer dies or has news. */
    public void subscribe() {
        sleepers.add(Thread.currentThread());
    }

    public void unsubscribe() {
        sleepers.remove(Thread.currentThread());
    }

    public void wakeSleepers() {
        for (Thread sleeper : sleepers) {
            LockSupport.unpark(sleeper);
        }
    }

    /** Wakes every member that watches this one. */
    public void announce() {
        if (!hasNews.getAndSet(true)) {
            wake();
        }
    }

    /** Makes {@link #await} return. */
    public void wake() {
        selector.wakeup();
    }

    /** Sleeps until something happens or the time is up, and serves the connections. */
    public void await(long timeoutMillis) throws IOException {
        selector.select(Math.min(timeoutMillis, retryMillis));
        accepting.interestOps(SelectionKey.OP_ACCEPT);
        boolean heardNews = false;
        for (Iterator<SelectionKey> ready = selector.selectedKeys().iterator(); ready.hasNext(); ) {
            SelectionKey key = ready.next();
            ready.remove();
            if (key.channel() instanceof SocketChannel connection) {
                drain(connection);
                heardNews |= key.attachment() != null;
            } else {
                acceptWatchers();
            }
        }
        if (hasNews.getAndSet(false)) {
            for (SelectionKey key : selector.keys()) {
                if (key.isValid() && key.attachment() == null && key.channel() instanceof SocketChannel watcher) {
                    nudge(watcher);
                }
            }
        }
        retryMillis = Long.MAX_VALUE;
        if (heardNews) {
            wakeSleepers();
        }
    }

    /** Tells whether the agent thread has fallen behind, so that a waiter must look for deaths by itself. */
    public boolean isOverdue() {
        return System.nanoTime() - lastProbeOfAll > OVERDUE;
    }

    /** Probes the watched peers, buries the dead and wakes the sleepers, and connects to the living. */
    public void reconcile() throws IOException {
        long now = System.nanoTime();
        boolean probeAll = now - lastProbeOfAll >= PROBE_PERIOD;
        for (int slot = membership.slots().slotsUsed() - 1; slot >= 0; slot--) {
            Peer peer = peers[slot];
            long incarnation = wanted.get(slot);
            SocketChannel connection = peer.connection;
            if (peer.incarnation != incarnation) {
                peer.incarnation = incarnation;
                peer.failedConnects = 0;
                if (connection != null) {
                    connection.close();
                }
            }
            boolean connected = connection != null && connection.isOpen();
            if (incarnation == Slots.FREE || (connected && !probeAll)) {
                continue;
            }
            if (membership.undertaker().buryIfDead(slot, incarnation)) {
                wanted.compareAndSet(slot, incarnation, Slots.FREE);
                wakeSleepers();
            } else if (!connected) {
                connect(slot, peer);
            }
        }
        if (probeAll) {
            lastProbeOfAll = now;
        }
    }

    private void connect(int slot, Peer peer) {
        LifeSigns signs = membership.signs();
        try {
            SocketChannel connection = signs.sockets()
                    .connect(signs.badgeOf(signs.slots().record(slot, peer.incarnation), peer.incarnation));
            peer.connection = connection;
            connection.register(selector, SelectionKey.OP_READ, peer);

        } catch (IOException e) {
            // Most often it is dying, and the kernel has ended only one of its signs so far.
            retryMillis = Math.min(retryMillis, 1 + Math.min(peer.failedConnects++, 1 << 16) / 4);
        }
    }

    private void acceptWatchers() {
        try {
            for (SocketChannel watcher = listener.accept(); watcher != null; watcher = listener.accept()) {
                watcher.configureBlocking(false).register(selector, SelectionKey.OP_READ);
                // It may have missed an announcement while it was in the backlog.
                nudge(watcher);
            }
        } catch (IOException outOfDescriptors) {
            // A watcher can wait in the backlog, but the heartbeat cannot. The next sleep leaves the listener out.
            accepting.interestOps(0);
        }
    }

    private void nudge(SocketChannel watcher) throws IOException {
        try {
            watcher.write(scratch.clear().limit(1));
        } catch (IOException gone) {
            watcher.close();
        }
    }

    private void drain(SocketChannel connection) throws IOException {
        try {
            if (connection.read(scratch.clear()) < 0) {
                connection.close();
            }
        } catch (IOException reset) {
            connection.close();
        }
    }

    /** Closes the connections. The listener stays open, since it is a sign of life. */
    @Override
    public void close() throws IOException {
        try (selector) {
            for (SelectionKey key : selector.keys()) {
                if (key.channel() instanceof SocketChannel connection) {
                    connection.close();
                }
            }
        }
    }
}
