package dev.conclave.offheap.place.host;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.AtomicFiles;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.offheap.runtime.Pause;
import dev.conclave.support.Log;
import java.io.IOException;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.util.concurrent.TimeUnit;

/** Creates a domain's register file, however many processes try at once and wherever one of them is killed. */
final class DomainCreation {
    /** How long to wait for another creator, which may be frozen, before writing a draft alongside its own. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private DomainCreation() {}

    static boolean isNeeded(DomainPaths paths) throws IOException {
        return FileStat.find(paths.registers()) == null;
    }

    static void create(DomainPaths paths, Access access, DomainLayout layout) throws IOException {
        // The entrance has the last word on users of old files. This look only avoids creating files in vain.
        try (Sockets sockets = new Sockets(paths)) {
            OldFileUsers.refuseListening(paths, sockets, MemberKey.NO_FILES);
            OldFileUsers.refuseVisibleInProc(paths, MemberKey.NO_FILES);
        } catch (ConclaveException e) {
            if (isNeeded(paths)) {
                throw e;
            }
        }
        try (MembersFile members = MembersFile.openOrCreate(paths, access)) {
            createInTurn(paths, access, layout, members);
        }
    }

    /** Creators take turns, because a draft each could fill a small {@code /dev/shm}. */
    static void createInTurn(DomainPaths paths, Access access, DomainLayout layout, MembersFile members)
            throws IOException {
        long start = System.nanoTime();
        FileLock turn = members.tryLockCreation();
        while (turn == null && isNeeded(paths) && System.nanoTime() - start < PATIENCE_NANOS) {
            Pause.uninterruptibly(TimeUnit.MILLISECONDS.toNanos(2));
            turn = members.tryLockCreation();
        }
        try (FileLock taken = turn) {
            if (taken != null) {
                sweepDrafts(paths);
            }
            RegisterFile.createIfAbsent(paths, access, layout);
        }
    }

    /** Deletes what killed creators left behind. */
    static void sweepDrafts(DomainPaths paths) throws IOException {
        for (String name : paths.list()) {
            if (AtomicFiles.isDraftOf(paths.registers(), name) || AtomicFiles.isDraftOf(paths.members(), name)) {
                try {
                    Files.deleteIfExists(paths.directory().resolve(name));
                } catch (IOException e) {
                    // In a sticky directory only its owner can, and it is in nobody's way.
                    Log.debug("Cannot delete a draft in " + paths, e);
                }
            }
        }
    }
}
