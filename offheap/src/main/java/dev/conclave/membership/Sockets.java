package dev.conclave.membership;

import dev.conclave.file.DomainPaths;
import dev.conclave.file.FileStat;
import dev.conclave.file.Proc;
import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The members' Unix domain sockets, one file each in the domain's directory.
 *
 * <p>A socket's path may be only about 100 bytes long. A longer directory is reached as {@code /proc/self/fd/N}.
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

    /** Keeps one descriptor of a long directory open, so that {@link #alias} always finds some. */
    private final @Nullable FileChannel longDirectory;

    private volatile String lastAlias = "self/fd/0";

    Sockets(DomainPaths paths) throws IOException {
        this.paths = paths;
        boolean fits = file(new Badge(0, 0)).toString().getBytes(StandardCharsets.UTF_8).length <= MAX_PATH_BYTES;
        this.longDirectory = fits ? null : FileChannel.open(paths.directory());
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
        FileStat stat = FileStat.find(file(badge));
        if (stat == null || !stat.isSocket() || (inode != ANY_INODE && stat.inode() != inode)) {
            return Answer.MISSING;
        }
        return refused ? Answer.REFUSED : Answer.LISTENING;
    }

    private UnixDomainSocketAddress addressOf(Badge badge) throws IOException {
        return UnixDomainSocketAddress.of(
                longDirectory == null ? file(badge) : Path.of("/proc", alias(), badge.socketName(paths.domain())));
    }

    /** Java hides descriptor numbers, so this finds any that leads to the directory, and checks it at each use. */
    private String alias() throws IOException {
        String directory = paths.directory().toString();
        String alias = lastAlias;
        if (Proc.link(alias).equals(directory)) {
            return alias;
        }
        for (String descriptor : Proc.numbered("self/fd")) {
            alias = "self/fd/" + descriptor;
            if (Proc.link(alias).equals(directory)) {
                lastAlias = alias;
                return alias;
            }
        }
        throw new IOException("The directory's path is too long for a socket, and /proc offers no shorter way to it");
    }

    @Override
    public void close() throws IOException {
        if (longDirectory != null) {
            longDirectory.close();
        }
    }
}
