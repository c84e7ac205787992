package dev.conclave.membership;

import dev.conclave.file.DomainPaths;
import dev.conclave.file.Proc;
import dev.conclave.file.RegisterFile;
import dev.conclave.membership.ProcessTable.Finding;
import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.net.ConnectException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Judges whether a member is alive. It changes nothing, and whatever goes wrong counts as alive. */
public final class LifeSigns implements Closeable {
    enum Verdict {
        ALIVE,
        DEAD,
        /** Its socket's file is gone, and its process is not known to have ended. */
        UNREACHABLE,
        /** It reaches the directory through another kind of mount, and its process is not known to have ended. */
        BEHIND_OTHER_MOUNT
    }

    private final Slots slots;
    private final @Nullable MembersFile membersFile;
    private final Sockets sockets;
    private final ProcessTable processes = new ProcessTable();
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
        Ward ward = slots.ward(slot);
        // Read second, so that it vouches for the ward.
        MemberRecord record = ward == null ? null : slots.record(slot, incarnation);
        if (ward == null || record == null || processes.isOfEarlierBoot(record.process())) {
            return OptionalLong.empty();
        }
        OptionalLong found = ward.anyProcess();
        return found.isEmpty() && processes.mayHideChildrenOf(record.process())
                ? OptionalLong.of(ward.rootPid())
                : found;
    }

    private Verdict judgeOwnSigns(@Nullable MemberRecord record, long incarnation) {
        Badge badge = badgeOf(record, incarnation);
        try {
            if (membersFile != null && membersFile.isLocked(badge)) {
                return Verdict.ALIVE;
            }
            return switch (sockets.knock(badge, record == null ? Sockets.ANY_INODE : record.socketInode())) {
                case CLOSED -> Verdict.DEAD;
                // A child can inherit the socket, and keep it listening.
                case LISTENING -> find(record) == Finding.ENDED ? Verdict.DEAD : Verdict.ALIVE;
                // A restarted container has a new overlay, so a lack of evidence must not keep its locks.
                case CLOSED_HERE -> find(record) == Finding.RUNNING ? Verdict.ALIVE : Verdict.DEAD;
                case CLOSED_OR_BUSY ->
                    record != null && ProcessHandle.of(record.process().pid()).isEmpty() ? Verdict.DEAD : Verdict.ALIVE;
                case OTHER_MOUNT -> find(record) == Finding.ENDED ? Verdict.DEAD : Verdict.BEHIND_OTHER_MOUNT;
                case MISSING -> find(record) == Finding.ENDED ? Verdict.DEAD : Verdict.UNREACHABLE;
            };
        } catch (IOException cannotTell) {
            return Verdict.ALIVE;
        }
    }

    private Finding find(@Nullable MemberRecord record) {
        return record == null ? Finding.UNKNOWN : processes.find(record.process());
    }

    /** Takes each way to a verdict once, so that none has to initialise a class when it is needed. */
    void warmUp(Badge own) throws IOException {
        sockets.knock(own, Sockets.ANY_INODE);
        judgeOwnSigns(null, Slots.FREE);
        processes.find(processes.self());
        Proc.mayHideProcesses();
        Classes.initialize(
                MethodHandles.lookup(),
                ConnectException.class,
                Ward.class,
                Ward.Finding.class,
                Undertaker.Burial.class);
    }

    ProcessIdentity self() {
        return processes.self();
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
