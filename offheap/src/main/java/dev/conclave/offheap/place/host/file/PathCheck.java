package dev.conclave.offheap.place.host.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * Checks again and again that a path still leads to one file. An idle member does little else, and a file's key is far
 * cheaper to read than its inode number.
 */
public final class PathCheck {
    private final Path path;
    private final long inode;

    /** The key that the path had both before and after it was seen to have the inode. */
    private volatile @Nullable Object knownKey;

    public PathCheck(Path path, long inode) {
        this.path = path;
        this.inode = inode;
    }

    public boolean passes() throws IOException {
        Object key = key();
        if (key != null && key.equals(knownKey)) {
            return true;
        }
        boolean still = FileStat.isStill(path, inode);
        if (still && key != null && key.equals(key())) {
            knownKey = key;
        }
        return still;
    }

    private @Nullable Object key() throws IOException {
        try {
            return Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    .fileKey();
        } catch (NoSuchFileException e) {
            return null;
        }
    }
}
