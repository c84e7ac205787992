package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.Doorbell;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Connections of a waiting thread's own, on a selector of its own. A blocking read would not do, since an interrupt would
 * close the connection.
 */
final class SocketDoorbell implements Doorbell, Closeable, Consumer<SelectionKey> {
    private final Sockets sockets;
    private final LifeSigns signs;
    private final int greeting;
    private final @Nullable SelectionKey[] links;
    private final long[] incarnations;
    private final ByteBuffer scratch;
    private final Selector selector;

    /** One more than the highest slot ever linked. */
    private int slotsLinked;

    private boolean hearsAll = true;

    /** The link that last ended a sleep. Its bytes are read before the next one, when no lock stands idle meanwhile. */
    private @Nullable SelectionKey unread;

    SocketDoorbell(Sockets sockets, LifeSigns signs, int ownSlot, int slots, ByteBuffer scratch) throws IOException {
        this.sockets = sockets;
        this.signs = signs;
        this.greeting = Greeting.of(ownSlot, true);
        this.links = new SelectionKey[slots];
        this.incarnations = new long[slots];
        this.scratch = scratch;
        this.selector = Selector.open();
    }

    @Override
    public boolean isLinked(int slot, long incarnation) {
        SelectionKey link = links[slot];
        return link != null && link.isValid() && incarnations[slot] == incarnation;
    }

    @Override
    public boolean link(int slot, long incarnation) {
        try {
            unlink(slot);
            SocketChannel connection = Greeting.connect(sockets, signs.keyOf(slot, incarnation), greeting, scratch);
            try {
                links[slot] = connection.register(selector, SelectionKey.OP_READ);
            } catch (Throwable e) {
                connection.close();
                throw e;
            }
            incarnations[slot] = incarnation;
            slotsLinked = Math.max(slotsLinked, slot + 1);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private void unlink(int slot) throws IOException {
        SelectionKey link = links[slot];
        if (link != null) {
            links[slot] = null;
            link.channel().close();
        }
    }

    @Override
    public void await(long timeoutMillis, @Nullable BitSet only) throws IOException {
        SelectionKey last = unread;
        if (last != null) {
            unread = null;
            drain(last);
            // That may have taken a newer ring too.
            return;
        }
        if (only != null || !hearsAll) {
            hearsAll = only == null;
            for (int slot = 0; slot < slotsLinked; slot++) {
                SelectionKey link = links[slot];
                if (link != null && link.isValid()) {
                    link.interestOps(only == null || only.get(slot) ? SelectionKey.OP_READ : 0);
                }
            }
        }
        selector.select(this, timeoutMillis);
    }

    @Override
    public void accept(SelectionKey ready) {
        if (unread == null) {
            unread = ready;
        } else {
            drain(ready);
        }
    }

    private void drain(SelectionKey ready) {
        try {
            if (Sockets.drain((SocketChannel) ready.channel(), scratch) < 0) {
                Sockets.letPeerFinishDying();
            }
        } catch (IOException unclosable) {
            ready.cancel();
        }
    }

    @Override
    public void wake() {
        selector.wakeup();
    }

    @Override
    public void close() throws IOException {
        try (selector) {
            for (int slot = 0; slot < slotsLinked; slot++) {
                unlink(slot);
            }
        }
    }
}
