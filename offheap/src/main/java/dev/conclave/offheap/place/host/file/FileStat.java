package dev.conclave.offheap.place.host.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What {@code lstat} says of a path. While a file is open or mapped, no other in its directory has its inode. */
public record FileStat(long inode, int mode, int owner) {
    private static final int TYPE_MASK = 0xF000;
    private static final int SOCKET = 0xC000;
    private static final int LINK = 0xA000;
    private static final int REGULAR = 0x8000;
    private static final int DIRECTORY = 0x4000;

    /** Returns null if there is no such file. */
    public static @Nullable FileStat find(Path path) throws IOException {
        try {
            return of(path);
        } catch (NoSuchFileException e) {
            return null;
        }
    }

    public static FileStat of(Path path) throws IOException {
        Map<String, Object> attributes = Files.readAttributes(path, "unix:ino,mode,uid", LinkOption.NOFOLLOW_LINKS);
        return new FileStat(
                (Long) Objects.requireNonNull(attributes.get("ino")),
                (Integer) Objects.requireNonNull(attributes.get("mode")),
                (Integer) Objects.requireNonNull(attributes.get("uid")));
    }

    /** Tells whether {@code path} still names the file with this inode. */
    public static boolean isStill(Path path, long inode) throws IOException {
        FileStat now = find(path);
        return now != null && now.inode == inode;
    }

    public boolean isSocket() {
        return (mode & TYPE_MASK) == SOCKET;
    }

    boolean isLink() {
        return (mode & TYPE_MASK) == LINK;
    }

    boolean isRegular() {
        return (mode & TYPE_MASK) == REGULAR;
    }

    boolean isDirectory() {
        return (mode & TYPE_MASK) == DIRECTORY;
    }

    boolean grantsGroup() {
        return (mode >> 3 & 7) != 0;
    }

    boolean grantsOthers() {
        return (mode & 7) != 0;
    }
}
