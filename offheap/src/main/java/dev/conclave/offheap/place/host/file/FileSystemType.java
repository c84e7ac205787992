package dev.conclave.offheap.place.host.file;

import dev.conclave.offheap.place.host.process.MountTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** The type of a file system, as the mount table names it. */
public record FileSystemType(String name) {
    private static final String FUSE = "fuse.";
    private static final String UNKNOWN = "unknown";
    private static final Set<String> LAYERED = Set.of("overlay", "overlayfs", "aufs", "ecryptfs", "shiftfs", "fuse");

    private static final Set<String> NETWORK = Set.of(
            "9p",
            "afpfs",
            "afs",
            "beegfs",
            "ceph",
            "ceph-fuse",
            "cifs",
            "davfs",
            "gcsfuse",
            "gfs2",
            "glusterfs",
            "gpfs",
            "juicefs",
            "lustre",
            "mfs",
            "ncpfs",
            "nfs",
            "nfs4",
            "ocfs2",
            "rclone",
            "s3fs",
            "smb3",
            "smbfs",
            "sshfs",
            "vboxsf",
            "virtiofs",
            "webdav");

    /**
     * Looks a directory up by its device number. The JDK takes the first entry for the mount point, which under an
     * automounter is the stub and not the share, so it is asked only where the number is not listed.
     */
    public static FileSystemType of(Path directory) throws IOException {
        MountTable.Mount mount = new MountTable().of(directory);
        if (mount != null) {
            return new FileSystemType(mount.type());
        }
        try {
            return new FileSystemType(Files.getFileStore(directory).type());
        } catch (IOException noMountTable) {
            return new FileSystemType(UNKNOWN);
        }
    }

    public boolean isKnown() {
        return !name.equals(UNKNOWN);
    }

    /** Tells whether it may show the files of another file system, with locks and sockets of its own. */
    public boolean isLayered() {
        return LAYERED.contains(name) || name.startsWith(FUSE);
    }

    /** Tells whether other kernels share it. Mapped memory is not coherent across them, nor are signs of life. */
    public boolean isNetwork() {
        return NETWORK.contains(name.startsWith(FUSE) ? name.substring(FUSE.length()) : name);
    }
}
