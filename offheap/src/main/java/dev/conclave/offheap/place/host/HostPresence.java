package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.Presence;
import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.place.host.file.RegisterFile;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A member's open files, its locked byte and its socket. */
record HostPresence(RegisterFile file, MembersFile membersFile, Sockets sockets, OwnSocket own) implements Presence {
    private static final String REPLACED =
            " was deleted or replaced (keep cleaners such as logind's RemoveIPC away from the directory)";

    @Override
    public void renew() throws IOException {
        membersFile.renew(own.key());
    }

    @Override
    public boolean areRegistersWhole() throws IOException {
        return file.isWhole();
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
            return FileStat.isStill(own.socket(), own.socketInode()) ? null : "its socket" + REPLACED;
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
