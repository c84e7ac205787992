package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.Doorbell;
import dev.conclave.offheap.place.PeerLinks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Links as connections to the peers' sockets. The kernel closes one at its peer's death, and news is a byte. */
final class SocketLinks implements PeerLinks {
    /** The attachment of a connection to a peer. One from a watcher has none. */
    private static final Object TO_PEER = new Object();

    private final ServerSocketChannel listener;
    private final Sockets sockets;
    private final LifeSigns signs;
    private final @Nullable SocketChannel[] connections;
    private final Selector selector;
    private final SelectionKey accepting;
    private final AtomicBoolean hasNews = new AtomicBoolean();
    private final ByteBuffer scratch = ByteBuffer.allocateDirect(64);
    private final ByteBuffer doorbellScratch = ByteBuffer.allocateDirect(64);

    /** The watchers' connections, by their {@link Greeting}. */
    private final AtomicReferenceArray<@Nullable SocketChannel> watchers;

    /** The byte that a ring sends. Its monitor guards it. */
    private final ByteBuffer ring = ByteBuffer.allocateDirect(1);

    private volatile int ownSlot;

    /** It is opened by the first wait, so that a member that never waits has two descriptors fewer. */
    private @Nullable SocketDoorbell doorbell;

    SocketLinks(ServerSocketChannel listener, Sockets sockets, LifeSigns signs, int slots) throws IOException {
        this.listener = listener;
        this.sockets = sockets;
        this.signs = signs;
        this.connections = new SocketChannel[slots];
        this.watchers = new AtomicReferenceArray<>(2 * slots);
        this.selector = Selector.open();
        this.accepting = listener.register(selector, SelectionKey.OP_ACCEPT);
    }

    /** Links this member to itself for a moment, so that the JDK initialises its classes now. */
    void warmUp(MemberKey own) throws IOException {
        try (SocketChannel connection = sockets.connect(own)) {
            connection.register(selector, SelectionKey.OP_READ);
            await(1);
        }
    }

    @Override
    public void setOwnSlot(int slot) {
        ownSlot = slot;
    }

    @Override
    public boolean link(int slot, long incarnation) {
        try {
            unlink(slot);
            SocketChannel connection =
                    Greeting.connect(sockets, signs.keyOf(slot, incarnation), Greeting.of(ownSlot, false), scratch);
            connections[slot] = connection;
            connection.register(selector, SelectionKey.OP_READ, TO_PEER);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public boolean isLinked(int slot) {
        SocketChannel connection = connections[slot];
        return connection != null && connection.isOpen();
    }

    @Override
    public void unlink(int slot) throws IOException {
        SocketChannel connection = connections[slot];
        if (connection != null) {
            connections[slot] = null;
            connection.close();
        }
    }

    @Override
    public void announce() {
        if (!hasNews.getAndSet(true)) {
            wake();
        }
    }

    @Override
    public boolean ring(int slot, boolean atDoorbell) {
        SocketChannel watcher = watchers.get(Greeting.of(slot, atDoorbell));
        if (watcher == null || !watcher.isOpen()) {
            return false;
        }
        synchronized (ring) {
            try {
                watcher.write(ring.clear());
                return true;
            } catch (IOException | OutOfMemoryError gone) {
                return false;
            }
        }
    }

    @Override
    public synchronized @Nullable Doorbell doorbell() {
        if (doorbell == null && selector.isOpen()) {
            try {
                doorbell = new SocketDoorbell(sockets, signs, ownSlot, connections.length, doorbellScratch);
            } catch (IOException outOfDescriptors) {
                return null;
            }
        }
        return doorbell;
    }

    @Override
    public void wake() {
        selector.wakeup();
    }

    @Override
    public boolean await(long timeoutMillis) throws IOException {
        selector.select(timeoutMillis);
        accepting.interestOps(SelectionKey.OP_ACCEPT);
        boolean heardNews = false;
        boolean peerEnded = false;
        for (Iterator<SelectionKey> ready = selector.selectedKeys().iterator(); ready.hasNext(); ) {
            SelectionKey key = ready.next();
            ready.remove();
            if (key.channel() instanceof SocketChannel connection) {
                int bytes = Sockets.drain(connection, scratch);
                if (key.attachment() != null) {
                    heardNews = true;
                    peerEnded |= bytes < 0;
                } else if (bytes == Greeting.BYTES) {
                    noteGreeting(scratch.getShort(0), connection);
                }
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
        if (peerEnded) {
            Sockets.letPeerFinishDying();
        }
        return heardNews;
    }

    private void noteGreeting(int greeting, SocketChannel watcher) {
        if (greeting >= 0 && greeting < watchers.length()) {
            watchers.set(greeting, watcher);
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

    /** Closes the connections. The listener stays open, since it is a sign of life. */
    @Override
    public synchronized void close() throws IOException {
        if (!selector.isOpen()) {
            return;
        }
        SocketDoorbell bell = doorbell;
        try (selector;
                bell) {
            for (SelectionKey key : selector.keys()) {
                if (key.channel() instanceof SocketChannel connection) {
                    connection.close();
                }
            }
        }
    }
}
