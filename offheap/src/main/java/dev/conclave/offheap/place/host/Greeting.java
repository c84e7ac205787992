package dev.conclave.offheap.place.host;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/**
 * The two bytes with which a member opens a connection to a peer: its slot, and whether a waiting thread listens at this
 * end or its agent thread. Release 0.1.0 sends none, and ignores them.
 */
final class Greeting {
    static final int BYTES = Short.BYTES;

    private Greeting() {}

    /** The greetings of a domain are numbered from zero up to twice its slots. */
    static int of(int slot, boolean fromDoorbell) {
        return 2 * slot + (fromDoorbell ? 1 : 0);
    }

    /** Connects to a peer and greets it. */
    static SocketChannel connect(Sockets sockets, MemberKey peer, int greeting, ByteBuffer scratch) throws IOException {
        SocketChannel connection = sockets.connect(peer);
        try {
            connection.write(scratch.clear().putShort((short) greeting).flip());
            return connection;
        } catch (Throwable e) {
            connection.close();
            throw e;
        }
    }
}
