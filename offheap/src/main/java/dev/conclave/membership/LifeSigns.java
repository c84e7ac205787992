package dev.conclave.membership;

import dev.conclave.file.DomainPaths;
import dev.conclave.file.RegisterFile;
import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.net.ConnectException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Judges whether a member is alive. It changes nothing, and whatever goes wrong counts as alive. */
public final class LifeSigns implements Closeable {
    enum Verdict {
        ALIVE,
        DEAD,
        /** Its socket's file is gone, and its process is not known to have ended. */
        UNREACHABLE
    }

    private final Slots slots;
    private final @Nullable MembersFile membersFile;
    private final Sockets sockets;
    private final long filesTag;

    LifeSigns(RegisterFile file, @Nullable MembersFile membersFile, Sockets sockets) {
        this.slots = new Slots(file.registers(), file.layout().slots());
        this.membersFile = membersFile;
        this.sockets = sockets;
        this.filesTag = membersFile == null ? Badge.NO_FILES : Badge.tagOf(file.inode(), membersFile.inode());
    }

    /** Opens the signs for somebody who is not a member. */
    public static LifeSigns openReadOnly(DomainPaths paths, RegisterFile file) throws IOException {
        Sockets sockets = new Sockets(paths);
        try {
            return new LifeSigns(file, MembersFile.openReadOnly(paths), sockets);
        } catch (IOException | RuntimeException e) {
            sockets.close();
            throw e;
        }
    }

    public Slots slots() {
        return slots;
    }

    /** Tells whether a member that was seen in a slot is certainly dead. */
    public boolean isDead(int slot, long incarnation) {
        return judge(slot, incarnation) == Verdict.DEAD;
    }

    Verdict judge(int slot, long incarnation) {
        MemberRecord record = slots.record(slot, incarnation);
        Verdict own = judgeOwnSigns(record, incarnation);
        // In this order: a dead member names no further ward.
        return own == Verdict.DEAD && wardProcess(slot, incarnation).isPresent() ? Verdict.ALIVE : own;
    }

    /** Finds a process of a member's {@link Ward} that has outlived the member, and so keeps it in the domain. */
    public OptionalLong survivor(int slot, long incarnation) {
        return judgeOwnSigns(slots.record(slot, incarnation), incarnation) == Verdict.DEAD
                ? wardProcess(slot, incarnation)
                : OptionalLong.empty();
    }

    private OptionalLong wardProcess(int slot, long incarnation) {
        Ward ward = slots.ward(slot, incarnation);
        return ward == null ? OptionalLong.empty() : ward.anyProcess();
    }

    private Verdict judgeOwnSigns(@Nullable MemberRecord record, long incarnation) {
        Badge badge = badgeOf(record, incarnation);
        try {
            if (membersFile != null && membersFile.isLocked(badge)) {
                return Verdict.ALIVE;
            }
            return switch (sockets.knock(badge, record == null ? Sockets.ANY_INODE : record.socketInode())) {
                case LISTENING -> Verdict.ALIVE;
                case REFUSED -> Verdict.DEAD;
                case MISSING -> record != null && record.process().isGone() ? Verdict.DEAD : Verdict.UNREACHABLE;
            };
        } catch (IOException cannotTell) {
            return Verdict.ALIVE;
        }
    }

    /** Loads what a verdict of death needs. In a JVM that has never given one, that would be most of a takeover. */
    void rehearse(Badge own) throws IOException {
        sockets.knock(own, Sockets.ANY_INODE);
        judgeOwnSigns(null, Slots.FREE);
        for (Class<?> type : List.of(ConnectException.class, Ward.class, Undertaker.Burial.class)) {
            try {
                MethodHandles.lookup().ensureInitialized(type);
            } catch (IllegalAccessException e) {
                throw new LinkageError("Cannot reach " + type, e);
            }
        }
    }

    /** A member that has no record yet is joining, and so uses the same files. */
    Badge badgeOf(@Nullable MemberRecord record, long incarnation) {
        return record != null ? record.badge() : new Badge(filesTag, incarnation);
    }

    long filesTag() {
        return filesTag;
    }

    Sockets sockets() {
        return sockets;
    }

    @Override
    public void close() throws IOException {
        try (sockets) {
            if (membersFile != null) {
                membersFile.close();
            }
        }
    }
}
