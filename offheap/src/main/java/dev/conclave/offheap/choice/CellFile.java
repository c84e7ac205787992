package dev.conclave.offheap.choice;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.conclave.offheap.place.host.file.ChannelWork;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;

/** The cell of one choice in one directory, which may not exist yet. Every operation is safe to repeat. */
final class CellFile {
    /** A cell's registers as read from its file. One that is changing at that moment may be read in part. */
    record Glimpse(long identity, long seal, long value) {}

    private final Failures failures;
    private final CellFormat format;
    private final Path directory;
    private final Path path;

    CellFile(Failures failures, CellFormat format, Path directory) {
        this.failures = failures;
        this.format = format;
        this.directory = directory;
        this.path = directory.resolve(format.fileName());
    }

    Path directory() {
        return directory;
    }

    Path path() {
        return path;
    }

    /** Reads the cell without creating or mapping it. A cell that is missing or unfinished has registers of zero. */
    Glimpse glimpse() {
        ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(attempt("read", this::readChecked), CellFormat.LABEL_AT))
                .order(CellFormat.ORDER);
        return new Glimpse(
                bytes.getLong(CellFormat.IDENTITY * Long.BYTES),
                bytes.getLong(CellFormat.SEAL * Long.BYTES),
                bytes.getLong(CellFormat.VALUE * Long.BYTES));
    }

    /** Maps the cell, after creating it or finishing its creation if need be. */
    ByteBuffer map() {
        return attempt("write", () -> {
            boolean complete = format.isComplete(readChecked());
            try (FileChannel channel = FileChannel.open(path, CREATE, READ, WRITE, NOFOLLOW_LINKS)) {
                // A write, unlike growing the file by mapping it, reports a full disk as an exception.
                ByteBuffer label = format.label();
                while (!complete && label.hasRemaining()) {
                    channel.write(label, label.position());
                }
                return channel.map(FileChannel.MapMode.READ_WRITE, 0, CellFormat.SIZE);
            }
        });
    }

    /** Puts the cell on disk, with what any process has written to it through a mapping. */
    void force() {
        force(path, WRITE);
    }

    /** Puts on disk the fact that the cell exists. */
    void forceDirectoryEntry() {
        force(directory, READ);
    }

    private void force(Path file, OpenOption access) {
        attempt("flush", () -> {
            try (FileChannel channel = FileChannel.open(file, access)) {
                channel.force(true);
                return file;
            }
        });
    }

    private byte[] readChecked() throws IOException {
        try {
            // Opening anything else, such as a named pipe, could block.
            if (!Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .isRegularFile()) {
                throw failures.damaged(path, "is not a regular file");
            }
        } catch (NoSuchFileException e) {
            return new byte[0];
        }
        try (InputStream in = Files.newInputStream(path, NOFOLLOW_LINKS)) {
            byte[] content = in.readNBytes(CellFormat.SIZE + 1);
            format.defectOf(content).ifPresent(defect -> {
                throw failures.damaged(path, defect);
            });
            return content;
        }
    }

    private <T> T attempt(String verb, ChannelWork<T> work) {
        try {
            return ChannelWork.uninterruptibly(work);
        } catch (IOException e) {
            throw failures.inaccessible(verb, path, e);
        }
    }
}
