package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.place.host.file.FileSystemType;
import dev.conclave.offheap.place.host.process.Proc;
import java.io.IOException;
import java.nio.file.Path;

/**
 * The kind of mount through which a socket was bound. An overlay and its upper layer show the same files, with the same
 * pages and inode numbers, but each has locks and sockets of its own. So a live member looks dead from the other one.
 *
 * <p>The kind is kept in a spare bit of the socket's mode, where it can be read from before its member has a slot.
 */
enum MountKind {
    /** The sticky bit. */
    DIRECT(1 << 9),
    /** The owner's execute bit. */
    LAYERED(1 << 6),
    /** Release 0.1.0 sets neither, and nor does a member that has no mount table. */
    UNKNOWN(0);

    final int modeBit;

    MountKind(int modeBit) {
        this.modeBit = modeBit;
    }

    static MountKind of(Path directory) throws IOException {
        FileSystemType type = FileSystemType.of(directory);
        return !Proc.IS_LINUX || !type.isKnown() ? UNKNOWN : type.isLayered() ? LAYERED : DIRECT;
    }

    static MountKind markedOn(FileStat socket) {
        int mark = socket.mode() & (DIRECT.modeBit | LAYERED.modeBit);
        return mark == DIRECT.modeBit ? DIRECT : mark == LAYERED.modeBit ? LAYERED : UNKNOWN;
    }
}
