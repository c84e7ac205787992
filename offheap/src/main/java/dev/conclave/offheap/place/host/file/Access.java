package dev.conclave.offheap.place.host.file;

import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.place.host.process.Proc;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Who may use a domain's files: their owner, or one group. Whoever can write them can break the locks. */
public final class Access {
    private static final int ALL_FOR_OWNER_AND_GROUP = 0b111_111_000;

    private final @Nullable GroupPrincipal group;
    private final OptionalLong userId = Proc.userId();

    private Access(@Nullable GroupPrincipal group) {
        this.group = group;
    }

    /** Access for a group, or for the owner alone if {@code group} is null. */
    public static Access of(@Nullable String group) throws IOException {
        try {
            return new Access(
                    group == null
                            ? null
                            : FileSystems.getDefault()
                                    .getUserPrincipalLookupService()
                                    .lookupPrincipalByGroupName(group));
        } catch (UserPrincipalNotFoundException e) {
            throw new IllegalArgumentException(
                    "group must name a group of this host, or give its number, but is "
                            + Quoting.quote(String.valueOf(group)),
                    e);
        }
    }

    /** Sets the permissions of a file, socket or directory that this process created. */
    public void grant(Path path) throws IOException {
        String rights = Files.isDirectory(path) ? "rwx" : "rw-";
        giveToGroup(path);
        Files.setPosixFilePermissions(
                path, PosixFilePermissions.fromString(rights + (group != null ? rights : "---") + "---"));
    }

    /** Opens to the group a directory that this process created above a shared one. Others keep what the umask gave. */
    void grantParent(Path directory) throws IOException {
        giveToGroup(directory);
        Files.setAttribute(directory, "unix:mode", FileStat.of(directory).mode() | ALL_FOR_OWNER_AND_GROUP);
    }

    private void giveToGroup(Path path) throws IOException {
        if (group != null) {
            try {
                Files.getFileAttributeView(path, PosixFileAttributeView.class).setGroup(group);
            } catch (NoSuchFileException e) {
                throw e;
            } catch (FileSystemException e) {
                throw new AccessDeniedException(
                        path.toString(),
                        null,
                        "cannot give it to the group " + group.getName() + " (" + e.getReason()
                                + "). This process must belong to that group");
            }
        }
    }

    /** Refuses a file or directory that somebody else could have prepared, or could tamper with. */
    void requireOurs(DomainPaths paths, Path path, FileStat stat) throws IOException {
        String objection = objection(path, stat);
        if (objection != null) {
            throw paths.refusal(Quoting.quote(path.toString()) + " " + objection);
        }
    }

    private @Nullable String objection(Path path, FileStat stat) throws IOException {
        if (group != null) {
            PosixFileAttributes attributes =
                    Files.readAttributes(path, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            if (!attributes.group().equals(group) || !stat.grantsGroup()) {
                return "is not shared with the group " + group.getName()
                        + ". All members must name the same group, or none.";
            }
        } else if (!isMine(path, stat)) {
            return "belongs to the user "
                    + Files.getOwner(path, LinkOption.NOFOLLOW_LINKS).getName()
                    + ". Run as that user, choose another directory, or have all members name one group.";
        }
        if (stat.grantsOthers() || (group == null && stat.grantsGroup())) {
            return "has permissions that open it to other users. If it is shared on purpose, name its group;"
                    + " otherwise remove those permissions, or choose another directory.";
        }
        return null;
    }

    private boolean isMine(Path path, FileStat stat) throws IOException {
        return userId.isPresent()
                ? Integer.toUnsignedLong(stat.owner()) == userId.getAsLong()
                : Files.getOwner(path, LinkOption.NOFOLLOW_LINKS).getName().equals(System.getProperty("user.name"));
    }

    boolean isShared() {
        return group != null;
    }
}
