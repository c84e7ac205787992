package dev.conclave.offheap.place.host;

import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.ProcessIdentity;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.runtime.Pause;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The socket on which a member listens as a sign of life. */
record OwnSocket(MemberKey key, ServerSocketChannel listener, Path socket, long socketInode) implements Closeable {
    private static final int ATTEMPTS = 200;

    /** Locks a byte of the members file and listens, under a new incarnation. Being random, it repeats no earlier one even after a power loss. */
    static OwnSocket open(
            MembersFile membersFile, Sockets sockets, long filesTag, ProcessIdentity process, Access access)
            throws IOException {
        long random = ThreadLocalRandom.current().nextLong() ^ process.scope() ^ process.pid() << 16;
        MemberKey key = new MemberKey(filesTag, Math.max(1, random >>> (Long.SIZE - MemberId.INCARNATION_BITS)));
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            // A joiner's search for users of old files covers the byte for a moment, and its sweep may take a half-made
            // socket.
            ServerSocketChannel listener = lockThenListen(membersFile, sockets, key);
            if (listener != null) {
                Path socket = sockets.file(key);
                try {
                    access.grant(socket);
                    sockets.mark(key);
                    return new OwnSocket(
                            key, listener, socket, FileStat.of(socket).inode());
                } catch (IOException e) {
                    listener.close();
                    Files.deleteIfExists(socket);
                    if (!(e instanceof NoSuchFileException)) {
                        throw e;
                    }
                }
            }
            Pause.uninterruptibly(TimeUnit.MILLISECONDS.toNanos(5));
        }
        throw new IOException("Another process keeps the members file locked");
    }

    /**
     * A socket refuses connections between its bind and its listen, so only the byte keeps a sweep from deleting it.
     * The monitor keeps other members in this JVM from closing the members file meanwhile, which would drop the byte.
     */
    private static @Nullable ServerSocketChannel lockThenListen(MembersFile membersFile, Sockets sockets, MemberKey key)
            throws IOException {
        synchronized (MembersFile.JVM_WIDE) {
            return membersFile.renew(key) ? sockets.listen(key) : null;
        }
    }

    @Override
    public void close() throws IOException {
        try (listener) {
            Files.deleteIfExists(socket);
        }
    }
}
