package dev.conclave.offheap.place.host.file;

import dev.conclave.Backend;
import dev.conclave.core.argument.Quoting;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.FormatException;
import dev.conclave.offheap.format.Header;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.place.host.register.Backends;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A domain's register file, vetted and mapped.
 *
 * <p>It also stays open until {@link #close}. If the file is deleted, that descriptor is how a newcomer finds its
 * members in {@code /proc}; the mapping would not do, since it outlasts a closed member.
 */
public final class RegisterFile implements Closeable {
    private static final int WRITE_CHUNK = 1 << 16;

    private final Path path;
    private final PathCheck inPlace;
    private final RandomAccessFile descriptor;
    private final long inode;
    private final Header header;
    private final DomainLayout layout;
    private final CasRegisters registers;

    private RegisterFile(Path path, RandomAccessFile descriptor, long inode, MapMode mode, Backend backend)
            throws IOException, FormatException {
        this.path = path;
        this.inPlace = new PathCheck(path, inode);
        this.descriptor = descriptor;
        this.inode = inode;
        long length = descriptor.length();
        byte[] start = new byte[(int) Math.min(length, Header.BYTES)];
        descriptor.readFully(start);
        header = Header.parse(start);
        try {
            layout = new DomainLayout(header.settings());
        } catch (IllegalArgumentException e) {
            throw FormatException.damaged("is corrupt: its header holds settings that contradict each other");
        }
        if (length != layout.fileBytes() || length != header.fileBytes()) {
            throw FormatException.damaged((length < layout.fileBytes() ? "is truncated" : "is corrupt") + ": it has "
                    + length + " bytes, and should have " + layout.fileBytes());
        }
        registers = Backends.create(backend, Mappings.map(path, length, mode));
        if (!FileStat.isStill(path, inode)) {
            throw new IOException(path + " was replaced while it was being opened");
        }
        layout.checkBody(registers, header);
    }

    /**
     * Creates the file unless it exists. Every page is written, because touching a hole in a full file system kills.
     */
    public static void createIfAbsent(DomainPaths paths, Access access, DomainLayout layout) throws IOException {
        write(paths.registers(), access, layout);
    }

    /** Creates and opens a file that is not yet a domain's. */
    public static RegisterFile createDraft(Path draft, Access access, DomainLayout layout) throws IOException {
        write(draft, access, layout);
        long inode = FileStat.of(draft).inode();
        try {
            return open(draft, inode, MapMode.READ_WRITE, Backend.JDK);
        } catch (FormatException e) {
            throw new IOException(draft + " " + e.getMessage(), e);
        }
    }

    private static void write(Path path, Access access, DomainLayout layout) throws IOException {
        long bytes = layout.fileBytes();
        Header header =
                new Header(layout.settings(), bytes, ThreadLocalRandom.current().nextLong() | 1);
        AtomicFiles.createIfAbsent(path, access, file -> {
            byte[] zeros = new byte[WRITE_CHUNK];
            for (long written = 0; written < bytes; written += WRITE_CHUNK) {
                file.write(zeros, 0, (int) Math.min(WRITE_CHUNK, bytes - written));
            }
            file.seek(0);
            file.write(header.encode());
            file.seek((long) layout.trailer() * Long.BYTES);
            file.write(ByteBuffer.allocate(Long.BYTES)
                    .order(ByteOrder.nativeOrder())
                    .putLong(header.seed())
                    .array());
        });
    }

    /** Opens the file for a member. */
    public static RegisterFile open(DomainPaths paths, Access access, Backend backend) throws IOException {
        return open(paths, vet(paths, paths.registers(), access), MapMode.READ_WRITE, backend);
    }

    /** Opens the file for an onlooker, whoever owns it. */
    public static RegisterFile openReadOnly(DomainPaths paths) throws IOException {
        return open(paths, vet(paths, paths.registers(), null), MapMode.READ_ONLY, Backend.JDK);
    }

    private static RegisterFile open(DomainPaths paths, long inode, MapMode mode, Backend backend) throws IOException {
        if (!Files.isReadable(paths.registers())) {
            throw new AccessDeniedException(paths.registers().toString());
        }
        try {
            return open(paths.registers(), inode, mode, backend);
        } catch (FormatException e) {
            throw paths.refusal("the file " + paths.registers().getFileName() + " " + e.getMessage());
        }
    }

    private static RegisterFile open(Path path, long inode, MapMode mode, Backend backend)
            throws IOException, FormatException {
        RandomAccessFile descriptor = new RandomAccessFile(path.toFile(), "r");
        try {
            return new RegisterFile(path, descriptor, inode, mode, backend);
        } catch (FormatException | IOException | RuntimeException | Error e) {
            descriptor.close();
            throw e;
        }
    }

    /** Returns the inode of a regular file, which must also be ours unless {@code access} is null. */
    public static long vet(DomainPaths paths, Path file, @Nullable Access access) throws IOException {
        FileStat stat = FileStat.of(file);
        if (!stat.isRegular()) {
            throw paths.refusal(
                    Quoting.quote(file.toString()) + " is " + (stat.isLink() ? "a symbolic link" : "not a regular file")
                            + ". Remove it, or choose another directory.");
        }
        if (access != null) {
            access.requireOurs(paths, file, stat);
        }
        return stat.inode();
    }

    public Storage storage() {
        return new Storage(registers, layout, header.seed(), false);
    }

    public DomainLayout layout() {
        return layout;
    }

    public CasRegisters registers() {
        return registers;
    }

    public long inode() {
        return inode;
    }

    /** Writes the registers through to the disk. */
    public void force() throws IOException {
        Mappings.map(path, layout.fileBytes(), MapMode.READ_WRITE).force();
    }

    /** Tells whether the file's path still leads to it. */
    public boolean isInPlace() throws IOException {
        return inPlace.passes();
    }

    /** Tells whether the file still has its length and its trailer. If not, the registers must not be touched. */
    public boolean isWhole() throws IOException {
        return descriptor.length() == layout.fileBytes() && registers.read(layout.trailer()) == header.seed();
    }

    @Override
    public void close() throws IOException {
        descriptor.close();
    }
}
