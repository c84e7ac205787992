package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.host.file.DirectoryAlias;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.place.host.process.Proc;
import dev.conclave.support.Log;
import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The members' Unix domain sockets, one file each in the domain's directory.
 *
 * <p>A socket's path may be only about 100 bytes long. A longer directory is reached through a {@link DirectoryAlias}
 * or, without {@code /proc}, through a symbolic link that lasts for one call, so that no cleaner can take it away.
 */
final class Sockets implements Closeable {
    enum Answer {
        /** Somebody listens, or it cannot be ruled out. On Linux a full backlog ends up here. */
        LISTENING,
        /** The kernel says that nobody listens, and there is no other way to this socket. */
        CLOSED,
        /** Nobody listens through this mount, which is the same kind as the socket's, as far as is known. */
        CLOSED_HERE,
        /** It was bound through another {@link MountKind}, so it refuses us whether or not somebody listens. */
        OTHER_MOUNT,
        /** It refuses, on a system where a full backlog does so too. */
        CLOSED_OR_BUSY,
        MISSING;

        /** Tells whether this answer shows, with no process to ask about, that the socket has no owner. */
        boolean showsNoOwner() {
            return this == CLOSED || this == CLOSED_HERE;
        }
    }

    /** Stands for a socket's inode where it is not known. */
    static final long ANY_INODE = 0;

    private static final int MAX_PATH_BYTES = 102;
    private static final long REST_OF_A_DEATH = TimeUnit.MICROSECONDS.toNanos(100);
    private static final int BACKLOG = 1024;
    private static final int PERMISSIONS = 0x1FF;

    private final DomainPaths paths;

    private final MountKind mountKind;
    private final boolean fits;

    /** Null if the directory's own path is short enough, or there is no {@code /proc}. */
    private final @Nullable DirectoryAlias alias;

    Sockets(DomainPaths paths) throws IOException {
        this.paths = paths;
        this.mountKind = MountKind.of(paths.directory());
        this.fits = file(new MemberKey(0, 0)).toString().getBytes(StandardCharsets.UTF_8).length <= MAX_PATH_BYTES;
        this.alias = fits || !Proc.showsOwnNamespace() ? null : DirectoryAlias.of(paths.directory());
    }

    Path file(MemberKey key) {
        return paths.directory().resolve(key.socketName(paths.domain()));
    }

    ServerSocketChannel listen(MemberKey key) throws IOException {
        ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try (Address address = addressOf(key)) {
            listener.bind(address.value(), BACKLOG).configureBlocking(false);
            return listener;
        } catch (Throwable e) {
            listener.close();
            throw e;
        }
    }

    /** Records on this member's own socket how it was reached. */
    void mark(MemberKey own) throws IOException {
        if (mountKind != MountKind.UNKNOWN) {
            Files.setAttribute(
                    file(own), "unix:mode", (FileStat.of(file(own)).mode() & PERMISSIONS) | mountKind.modeBit);
        }
    }

    /** Connects without blocking, which also means that an interrupt cannot disturb it. */
    SocketChannel connect(MemberKey key) throws IOException {
        SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
        try (Address address = addressOf(key)) {
            channel.configureBlocking(false);
            if (!channel.connect(address.value()) && !channel.finishConnect()) {
                throw new IOException("The connection is still pending");
            }
            return channel;
        } catch (Throwable e) {
            channel.close();
            throw e;
        }
    }

    /** Reads what has come, and returns how many bytes that is. It closes a connection that has ended. */
    static int drain(SocketChannel connection, ByteBuffer scratch) throws IOException {
        int bytes;
        try {
            bytes = connection.read(scratch.clear());
        } catch (IOException reset) {
            bytes = -1;
        }
        if (bytes < 0) {
            connection.close();
        }
        return bytes;
    }

    /**
     * Call it when a peer's connection has ended. A dying process closes its newest descriptors first, and the thread that this
     * wakes often takes its core. A probe at once would find it still listening, and hold it up.
     */
    static void letPeerFinishDying() {
        LockSupport.parkNanos(REST_OF_A_DEATH);
    }

    /** Tries a member's socket. A copy of its file refuses too, so a refusal only counts from the original inode. */
    Answer knock(MemberKey key, long inode) throws IOException {
        boolean refused = false;
        try {
            connect(key).close();
            return Answer.LISTENING;
        } catch (IOException e) {
            refused = e instanceof ConnectException;
        }
        FileStat stat = FileStat.find(file(key));
        if (stat == null || !stat.isSocket()) {
            return Answer.MISSING;
        }
        MountKind theirs = MountKind.markedOn(stat);
        if (theirs != mountKind && theirs != MountKind.UNKNOWN && mountKind != MountKind.UNKNOWN) {
            return Answer.OTHER_MOUNT;
        }
        if (inode != ANY_INODE && stat.inode() != inode) {
            return Answer.MISSING;
        }
        if (!refused) {
            return Answer.LISTENING;
        }
        if (!Proc.IS_LINUX) {
            return Answer.CLOSED_OR_BUSY;
        }
        return theirs == MountKind.DIRECT && mountKind == MountKind.DIRECT ? Answer.CLOSED : Answer.CLOSED_HERE;
    }

    void delete(MemberKey key) {
        try {
            Files.deleteIfExists(file(key));
        } catch (IOException e) {
            Log.debug("Cannot delete a dead member's socket in " + paths, e);
        }
    }

    boolean isInPlace(MemberKey key, long inode) throws IOException {
        FileStat stat = FileStat.find(file(key));
        return stat != null && stat.isSocket() && (inode == ANY_INODE || stat.inode() == inode);
    }

    private Address addressOf(MemberKey key) throws IOException {
        String name = key.socketName(paths.domain());
        if (fits || alias != null) {
            return new Address((alias == null ? paths.directory() : alias.path()).resolve(name), null);
        }
        // Not java.io.tmpdir, which is half of the limit on macOS. This leaves room for the longest domain name.
        Path link = Path.of(
                "/tmp", "c" + Long.toString(ThreadLocalRandom.current().nextLong(1L << 40), Character.MAX_RADIX));
        return new Address(link.resolve(name), Files.createSymbolicLink(link, paths.directory()));
    }

    /** A short path to a socket, valid until it is closed. */
    private record Address(Path path, @Nullable Path temporaryLink) implements Closeable {
        UnixDomainSocketAddress value() {
            return UnixDomainSocketAddress.of(path);
        }

        @Override
        public void close() throws IOException {
            if (temporaryLink != null) {
                Files.deleteIfExists(temporaryLink);
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (alias != null) {
            alias.close();
        }
    }
}
