package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.Presence;
import dev.conclave.offheap.place.host.file.PathCheck;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.support.Log;
import java.io.IOException;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** A member's open files, its locked byte and its socket. */
record HostPresence(RegisterFile file, MembersFile membersFile, Sockets sockets, OwnSocket own, PathCheck socketInPlace)
        implements Presence {
    private static final String REPLACED =
            " was deleted or replaced (keep cleaners such as logind's RemoveIPC away from the directory)";

    HostPresence(RegisterFile file, MembersFile membersFile, Sockets sockets, OwnSocket own) {
        this(file, membersFile, sockets, own, new PathCheck(own.socket(), own.socketInode()));
    }

    @Override
    public void renew() throws IOException {
        membersFile.renew(own.key());
    }

    @Override
    public boolean areRegistersWhole() throws IOException {
        return file.isWhole();
    }

    @Override
    public boolean areRegistersInPlace() {
        try {
            return file.isInPlace();
        } catch (IOException outOfReach) {
            return false;
        }
    }

    @Override
    public void endSignsOfLife() throws IOException {
        membersFile.unlockAll();
        try {
            own.close();
        } catch (FileSystemException e) {
            Log.debug("Cannot delete a socket whose directory is out of reach", e);
        }
    }

    @Override
    public boolean seesOtherUser() throws IOException {
        return membersFile.showsUserOf(own.key().filesTag());
    }

    @Override
    public void keepJoinersOut() throws IOException {
        membersFile.keepJoinersOut(own.key());
    }

    @Override
    public @Nullable String loss() {
        try {
            if (!file.isInPlace()) {
                return "its register file" + REPLACED;
            }
            if (!membersFile.isInPlace()) {
                return "its members file" + REPLACED;
            }
            return socketInPlace.passes() ? null : "its socket" + REPLACED;
        } catch (IOException e) {
            return "its files are out of reach (" + e + ")";
        }
    }

    @Override
    public void close() throws IOException {
        try (file;
                sockets;
                membersFile) {
            own.close();
        }
    }
}
