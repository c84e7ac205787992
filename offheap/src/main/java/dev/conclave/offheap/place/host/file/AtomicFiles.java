package dev.conclave.offheap.place.host.file;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Creates a file so that it appears whole or not at all: it is written as a draft, then hard-linked into place. Unlike
 * a rename, a link never replaces what a rival has just put there.
 */
public final class AtomicFiles {
    private static final String DRAFT_MARK = "~draft-";
    private static final int MAX_UNSEEN_RIVALS = 10;

    /** Writes a file's content. A {@link RandomAccessFile} is used because an interrupt does not close it. */
    @FunctionalInterface
    public interface Content {
        void writeTo(RandomAccessFile file) throws IOException;
    }

    private AtomicFiles() {}

    /** Makes sure that {@code target} exists, with this content unless a rival was first. */
    public static void createIfAbsent(Path target, Access access, Content content) throws IOException {
        int unseenRivals = 0;
        while (FileStat.find(target) == null) {
            Path draft = draftOf(target);
            Files.createFile(draft, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            try {
                try (RandomAccessFile file = new RandomAccessFile(draft.toFile(), "rw")) {
                    content.writeTo(file);
                    file.getFD().sync();
                }
                access.grant(draft);
                Files.createLink(target, draft);
            } catch (FileAlreadyExistsException rivalWasFirst) {
                if (++unseenRivals == MAX_UNSEEN_RIVALS) {
                    throw new IOException(
                            target + " exists, but this mount does not show it."
                                    + " It may have been created in a layer under an overlay",
                            rivalWasFirst);
                }
            } catch (NoSuchFileException swept) {
                // A rival swept this draft away. The loop looks again.
            } finally {
                Files.deleteIfExists(draft);
            }
        }
    }

    /**
     * Tells whether a file name is that of a draft of {@code target}. Deleting one only makes its writer start over.
     */
    public static boolean isDraftOf(Path target, String name) {
        return name.startsWith(target.getFileName() + DRAFT_MARK);
    }

    /** Returns a new name for a draft of {@code target}. */
    public static Path draftOf(Path target) {
        return target.resolveSibling(target.getFileName()
                + DRAFT_MARK
                + Long.toHexString(ThreadLocalRandom.current().nextLong()));
    }
}
