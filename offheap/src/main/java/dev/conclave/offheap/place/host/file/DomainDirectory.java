package dev.conclave.offheap.place.host.file;

import dev.conclave.ConclaveException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;

/** Finds or creates a domain's directory, and refuses one in which locks would not be safe. */
public final class DomainDirectory {
    private DomainDirectory() {}

    /** Refuses a system on which no directory would do. */
    public static void requirePosix(String domain) {
        if (System.getProperty("os.name", "").startsWith("Windows")
                || !FileSystems.getDefault().supportedFileAttributeViews().contains("unix")) {
            throw new ConclaveException(
                    "Cannot open domain \"" + domain + "\": the engine \"host\" needs a POSIX system,"
                            + " such as Linux. For development and tests, choose the engine \"memory\", which coordinates only the"
                            + " members in one JVM: engine(\"memory\") on the builder, or conclave.engine=memory in Spring.");
        }
    }

    /** Returns the domain's paths under its directory's real path. A null {@code explicit} means the default. */
    public static DomainPaths prepare(String domain, @Nullable Path explicit, Access access) throws IOException {
        DomainPaths paths = DomainPaths.of(domain, explicit);
        Path directory = paths.directory();

        requireFaithfulPath(paths);
        if (FileStat.find(directory) == null) {
            if (access.isShared()) {
                createShared(directory, access, false);
            } else {
                createPrivate(directory);
            }
        }
        if (explicit == null) {
            // Anybody can create this path first, so only one that is provably ours will do.
            access.requireOurs(paths, directory, requireNoLink(paths));
        } else if (!Files.isDirectory(directory)) {
            throw paths.refusal("that path is not a directory. Choose another.");
        }
        FileSystemType type = FileSystemType.of(directory);
        if (type.isNetwork()) {
            throw paths.refusal("it is on a network file system (" + type.name()
                    + "), and files coordinate one host only. Choose a local directory. Several hosts need the engine"
                    + " \"zookeeper\".");
        }
        return new DomainPaths(domain, directory.toRealPath());
    }

    /** Returns the paths of an existing domain, for reading. It creates nothing. */
    public static DomainPaths locate(String domain, @Nullable Path explicit) throws IOException {
        DomainPaths paths = DomainPaths.of(domain, explicit);
        requireFaithfulPath(paths);
        if (FileStat.find(paths.registers()) == null) {
            String other = OtherCase.of(domain, explicit);
            throw paths.refusal("there is no such domain. "
                    + (other == null
                            ? "Check its name and directory."
                            : "Did you mean \"" + other + "\"? Letter case counts."));
        }
        if (explicit == null) {
            requireNoLink(paths);
        }
        return new DomainPaths(domain, paths.directory().toRealPath());
    }

    private static FileStat requireNoLink(DomainPaths paths) throws IOException {
        FileStat stat = FileStat.of(paths.directory());
        if (!stat.isDirectory()) {
            throw paths.refusal("that path is " + (stat.isLink() ? "a symbolic link" : "not a directory")
                    + ". Remove it, or name a directory explicitly.");
        }
        return stat;
    }

    private static void requireFaithfulPath(DomainPaths paths) throws IOException {
        if (Spelling.isGarbled(paths.directory())) {
            throw paths.refusal("that path " + Spelling.problem());
        }
        if (!Spelling.isReachableAsText(paths.directory())) {
            throw paths.refusal("its real path " + Spelling.problem());
        }
    }

    private static void createPrivate(Path directory) throws IOException {
        Path parent = directory.getParent();
        if (parent != null && !Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        try {
            Files.createDirectory(directory, ownerOnly());
        } catch (FileAlreadyExistsException lostTheRace) {
            // The rival's will do.
        }
    }

    /** A shared directory takes several steps to set up, and others must never see it half done. */
    private static void createShared(Path directory, Access access, boolean isParent) throws IOException {
        Path parent = directory.getParent();
        if (parent != null && FileStat.find(parent) == null) {
            createShared(parent, access, true);
        }
        Path draft = AtomicFiles.draftOf(directory.resolveSibling("conclave"));
        try {
            if (isParent) {
                access.grantParent(createDraft(draft));
            } else {
                access.grant(createDraft(draft, ownerOnly()));
            }
            Files.move(draft, directory);
        } catch (IOException e) {
            Files.deleteIfExists(draft);
            if (FileStat.find(directory) == null) {
                throw e;
            }
        }
    }

    private static Path createDraft(Path draft, FileAttribute<?>... attributes) throws IOException {
        try {
            return Files.createDirectory(draft, attributes);
        } catch (NoSuchFileException parentReplaced) {
            // A rival's move replaces a parent that is still empty.
            return Files.createDirectory(draft, attributes);
        }
    }

    private static FileAttribute<?> ownerOnly() {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
    }
}
