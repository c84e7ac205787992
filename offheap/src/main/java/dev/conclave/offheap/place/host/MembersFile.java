package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.AtomicFiles;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.place.host.file.PathCheck;
import dev.conclave.offheap.place.host.file.RegisterFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * The empty file in which each member locks a byte. The byte's position is its {@link MemberKey}: the tag in the high bits,
 * so that one range covers all users of other files, then 32 bits of the incarnation, then one bit that alternates.
 *
 * <p>Only {@code tryLock} and {@code release} are called on the channel, since an interrupt in any other call closes
 * it.
 */
final class MembersFile implements Closeable {
    /**
     * Two overlapping probes in one JVM would each take the other for a live member. A string literal is the one
     * monitor that copies of this class in several class loaders share.
     */
    static final Object JVM_WIDE = "Conclave members file";

    private static final int TAG_SHIFT = 33;
    private static final long CREATION_BYTE = 0;

    /** It has the tag zero, so a joiner of any release refuses the domain while it is locked. */
    private static final long UPKEEP_BYTE = 1;

    private final PathCheck inPlace;
    private final long inode;
    private final FileChannel channel;
    private final Claim own = new Claim();
    private final Claim barrier = new Claim();

    private MembersFile(Path path, long inode, StandardOpenOption access) throws IOException {
        this.inPlace = new PathCheck(path, inode);
        this.inode = inode;
        this.channel = FileChannel.open(path, StandardOpenOption.READ, access, LinkOption.NOFOLLOW_LINKS);
        if (!isInPlace()) {
            close();
            throw new IOException(path + " was replaced while it was being opened");
        }
    }

    static MembersFile openOrCreate(DomainPaths paths, Access access) throws IOException {
        if (FileStat.find(paths.members()) == null) {
            AtomicFiles.createIfAbsent(paths.members(), access, file -> {});
        }
        return new MembersFile(
                paths.members(), RegisterFile.vet(paths, paths.members(), access), StandardOpenOption.WRITE);
    }

    /** Returns null if the file is missing. */
    static @Nullable MembersFile openReadOnly(DomainPaths paths) throws IOException {
        return FileStat.find(paths.members()) == null
                ? null
                : new MembersFile(
                        paths.members(), RegisterFile.vet(paths, paths.members(), null), StandardOpenOption.READ);
    }

    long inode() {
        return inode;
    }

    boolean isInPlace() throws IOException {
        return inPlace.passes();
    }

    /** Locks this member's byte, or locks it afresh, and tells whether that worked. */
    boolean renew(MemberKey key) throws IOException {
        return own.renew(positionOf(key));
    }

    /** Also locks a byte that makes every joiner take this member for a user of other files, although its own are in place. */
    void keepJoinersOut(MemberKey key) throws IOException {
        barrier.renew(positionOf(new MemberKey(MemberKey.NO_FILES, key.incarnation())));
    }

    boolean isLocked(MemberKey key) throws IOException {
        return isLocked(positionOf(key), 2);
    }

    void unlockAll() throws IOException {
        own.release();
        barrier.release();
    }

    boolean showsUserOf(long filesTag) throws IOException {
        return isLocked(filesTag << TAG_SHIFT, 1L << TAG_SHIFT);
    }

    boolean showsUserOfOtherFiles(long filesTag) throws IOException {
        long start = filesTag << TAG_SHIFT;
        long end = (filesTag + 1) << TAG_SHIFT;
        return isLocked(CREATION_BYTE + 1, start - 1) || isLocked(end, Long.MAX_VALUE - end);
    }

    boolean showsAnyMember() throws IOException {
        return isLocked(UPKEEP_BYTE + 1, Long.MAX_VALUE - UPKEEP_BYTE - 1);
    }

    /** Keeps joiners out until this is closed, and tells whether that worked. See {@link IdleDomain}. */
    boolean tryLockUpkeep() throws IOException {
        synchronized (JVM_WIDE) {
            return tryLock(UPKEEP_BYTE, 1, false) != null;
        }
    }

    boolean showsUpkeep() throws IOException {
        return isLocked(UPKEEP_BYTE, 1);
    }

    /** Asks other creators of the register file to wait. Nothing's safety depends on it. */
    @Nullable
    FileLock tryLockCreation() throws IOException {
        synchronized (JVM_WIDE) {
            return tryLock(CREATION_BYTE, 1, false);
        }
    }

    private boolean isLocked(long position, long size) throws IOException {
        synchronized (JVM_WIDE) {
            try (FileLock probe = tryLock(position, size, true)) {
                return probe == null;
            }
        }
    }

    private @Nullable FileLock tryLock(long position, long size, boolean shared) throws IOException {
        try {
            return channel.tryLock(position, size, shared);
        } catch (OverlappingFileLockException heldInThisJvm) {
            return null;
        }
    }

    private static long positionOf(MemberKey key) {
        return key.filesTag() << TAG_SHIFT | (key.incarnation() & 0xFFFF_FFFFL) << 1;
    }

    /** A lock on one of a pair of bytes. Java cannot see that a lock was lost, so a member renews it regularly. */
    private final class Claim {
        private @Nullable FileLock held;

        /** Takes the other byte of the pair before it lets go of the first. */
        boolean renew(long pair) throws IOException {
            synchronized (JVM_WIDE) {
                FileLock previous = held;
                FileLock fresh = tryLock(previous == null ? pair : previous.position() ^ 1, 1, false);
                if (fresh == null) {
                    return false;
                }
                held = fresh;
                if (previous != null) {
                    previous.release();
                }
                return true;
            }
        }

        void release() throws IOException {
            synchronized (JVM_WIDE) {
                if (held != null) {
                    held.release();
                    held = null;
                }
            }
        }
    }

    /** This also drops the bytes of other members in this JVM. Their sockets speak for them until they renew. */
    @Override
    public void close() throws IOException {
        synchronized (JVM_WIDE) {
            channel.close();
        }
    }
}
