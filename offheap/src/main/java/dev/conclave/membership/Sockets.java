package dev.conclave.membership;

import dev.conclave.file.DirectoryAlias;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.FileStat;
import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The members' Unix domain sockets, one file each in the domain's directory.
 *
 * <p>A socket's path may be only about 100 bytes long. A longer directory is reached through a {@link DirectoryAlias}.
 */
final class Sockets implements Closeable {
    enum Answer {
        /** Somebody listens, or it cannot be ruled out. A full backlog ends up here. */
        LISTENING,
        REFUSED,
        MISSING
    }

    /** Stands for a socket's inode where it is not known. */
    static final long ANY_INODE = 0;

    private static final int MAX_PATH_BYTES = 102;
    private static final int BACKLOG = 1024;

    private final DomainPaths paths;

    /** Null if the directory's own path is short enough. */
    private final @Nullable DirectoryAlias alias;

    Sockets(DomainPaths paths) throws IOException {
        this.paths = paths;
        boolean fits = file(new Badge(0, 0)).toString().getBytes(StandardCharsets.UTF_8).length <= MAX_PATH_BYTES;
        this.alias = fits ? null : DirectoryAlias.of(paths.directory());
    }

    Path file(Badge badge) {
        return paths.directory().resolve(badge.socketName(paths.domain()));
    }

    ServerSocketChannel listen(Badge badge) throws IOException {
        ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            listener.bind(addressOf(badge), BACKLOG).configureBlocking(false);
            return listener;
        } catch (IOException | RuntimeException e) {
            listener.close();
            throw e;
        }
    }

    /** Connects without blocking, which also means that an interrupt cannot disturb it. */
    SocketChannel connect(Badge badge) throws IOException {
        SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            channel.configureBlocking(false);
            if (!channel.connect(addressOf(badge)) && !channel.finishConnect()) {
                throw new IOException("The connection is still pending");
            }
            return channel;
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    /** Tries a member's socket. A copy of its file refuses too, so a refusal only counts from the original inode. */
    Answer knock(Badge badge, long inode) throws IOException {
        boolean refused = false;
        try {
            connect(badge).close();
            return Answer.LISTENING;
        } catch (IOException e) {
            refused = e instanceof ConnectException;
        }
        if (!isInPlace(badge, inode)) {
            return Answer.MISSING;
        }
        return refused ? Answer.REFUSED : Answer.LISTENING;
    }

    boolean isInPlace(Badge badge, long inode) throws IOException {
        FileStat stat = FileStat.find(file(badge));
        return stat != null && stat.isSocket() && (inode == ANY_INODE || stat.inode() == inode);
    }

    private UnixDomainSocketAddress addressOf(Badge badge) {
        Path directory = alias == null ? paths.directory() : alias.path();
        return UnixDomainSocketAddress.of(directory.resolve(badge.socketName(paths.domain())));
    }

    @Override
    public void close() throws IOException {
        if (alias != null) {
            alias.close();
        }
    }
}
