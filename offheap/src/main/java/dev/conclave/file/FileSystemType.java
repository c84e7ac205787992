package dev.conclave.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** The type of a file system, as the mount table names it. */
public record FileSystemType(String name) {
    private static final String FUSE = "fuse.";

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
        long device = (Long) Files.getAttribute(directory, "unix:dev");
        long major = (device >>> 8 & 0xFFF) | (device >>> 32 & 0xFFFF_F000L);
        long minor = (device & 0xFF) | (device >>> 12 & 0xFFFF_FF00L);
        // A line reads: id parent major:minor root mount-point options ... - type source options
        String table = Proc.read("self/mountinfo");
        int line = table.indexOf(" " + major + ":" + minor + " /");
        if (line >= 0) {
            int type = table.indexOf(" - ", line) + " - ".length();
            return new FileSystemType(table.substring(type, table.indexOf(' ', type)));
        }
        try {
            return new FileSystemType(Files.getFileStore(directory).type());
        } catch (IOException noMountTable) {
            return new FileSystemType("unknown");
        }
    }

    /** Tells whether other kernels share it. Mapped memory is not coherent across them, nor are signs of life. */
    public boolean isNetwork() {
        return NETWORK.contains(name.startsWith(FUSE) ? name.substring(FUSE.length()) : name);
    }
}
