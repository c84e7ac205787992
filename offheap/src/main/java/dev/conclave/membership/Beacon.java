package dev.conclave.membership;

import dev.conclave.file.Access;
import dev.conclave.file.FileStat;
import dev.conclave.format.MemberId;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A member's own signs of life. Closing the members file ends the one, and closing this ends the other. */
record Beacon(Badge badge, ServerSocketChannel listener, Path socket, long socketInode) implements Closeable {
    private static final int ATTEMPTS = 200;

    /** Shows both signs under a new incarnation. Being random, it repeats no earlier one even after a power loss. */
    static Beacon light(MembersFile membersFile, Sockets sockets, long filesTag, ProcessIdentity process, Access access)
            throws IOException {
        long random = ThreadLocalRandom.current().nextLong() ^ process.scope() ^ process.pid() << 16;
        Badge badge = new Badge(filesTag, Math.max(1, random >>> (Long.SIZE - MemberId.INCARNATION_BITS)));
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            // A joiner's search for strangers covers the byte for a moment, and its sweep may take a half-made socket.
            ServerSocketChannel listener = lockThenListen(membersFile, sockets, badge);
            if (listener != null) {
                Path socket = sockets.file(badge);
                try {
                    access.grant(socket);
                    sockets.mark(badge);
                    return new Beacon(
                            badge, listener, socket, FileStat.of(socket).inode());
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
    private static @Nullable ServerSocketChannel lockThenListen(MembersFile membersFile, Sockets sockets, Badge badge)
            throws IOException {
        synchronized (MembersFile.JVM_WIDE) {
            return membersFile.renew(badge) ? sockets.listen(badge) : null;
        }
    }

    @Override
    public void close() throws IOException {
        try (listener) {
            Files.deleteIfExists(socket);
        }
    }
}
