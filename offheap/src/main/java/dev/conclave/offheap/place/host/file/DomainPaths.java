package dev.conclave.offheap.place.host.file;

import dev.conclave.ConclaveException;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.place.DomainLabel;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files of one domain. Each name begins with the domain's and a dot, so that domains can share a directory. */
public record DomainPaths(String domain, Path directory) {
    /** What the name of a default directory begins with. */
    public static final String DEFAULT_PREFIX = "conclave-";

    /** What the name of a register file ends with. */
    public static final String REGISTERS_SUFFIX = ".registers";

    /** Where default directories are. It never depends on what is writable: that could split a domain in two. */
    public static Path defaultParent() {
        Path sharedMemory = Path.of("/dev/shm");
        if (Files.isDirectory(sharedMemory)) {
            return sharedMemory;
        }
        String temporary = System.getProperty("java.io.tmpdir");
        try {
            return Path.of(temporary);
        } catch (InvalidPathException e) {
            throw new ConclaveException(
                    "Cannot open a default directory: java.io.tmpdir, " + Quoting.quote(temporary) + ", "
                            + Spelling.problem(),
                    e);
        }
    }

    /** The paths in {@code directory}, or in the domain's default directory if that is null. */
    public static DomainPaths of(String domain, @Nullable Path directory) {
        return new DomainPaths(
                domain,
                (directory != null ? directory : defaultParent().resolve(DEFAULT_PREFIX + domain)).toAbsolutePath());
    }

    public DomainLabel label() {
        return new DomainLabel(
                domain,
                directory,
                toString(),
                "To change a capacity and keep the objects, stop every member and run \"java -jar conclave.jar resize\";"
                        + " to start afresh, run \"java -jar conclave.jar delete\".");
    }

    public Path registers() {
        return directory.resolve(domain + REGISTERS_SUFFIX);
    }

    /** The empty file in which members lock their bytes. */
    public Path members() {
        return directory.resolve(domain + ".members");
    }

    /** Lists the directory's file names. */
    public List<String> list() throws IOException {
        List<String> names = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory)) {
            for (Path file : files) {
                names.add(file.getFileName().toString());
            }
        }
        return names;
    }

    /** Explains why the domain cannot be opened. */
    public ConclaveException refusal(String reason) {
        return new ConclaveException("Cannot open " + this + ": " + reason);
    }

    /** Explains an I/O error that came up while opening the domain. */
    public ConclaveException refusal(IOException cause) {
        String advice = cause instanceof AccessDeniedException
                ? "Run as the user who owns the domain, or have all members name one group that may enter the directory and those above it."
                : "The directory must be on a local file system that is writable and has room for the register file.";
        return new ConclaveException("Cannot open " + this + ": " + cause + ". " + advice, cause);
    }

    @Override
    public String toString() {
        return "domain \"" + domain + "\" in " + Quoting.quote(directory.toString());
    }
}
