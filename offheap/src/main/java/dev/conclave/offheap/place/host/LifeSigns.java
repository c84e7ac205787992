package dev.conclave.offheap.place.host;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.format.ProcessIdentity;
import dev.conclave.offheap.format.SlotLayout;
import dev.conclave.offheap.place.Liveness;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.offheap.place.host.process.GuardedProcesses;
import dev.conclave.offheap.place.host.process.Proc;
import dev.conclave.offheap.place.host.process.ProcessTable;
import dev.conclave.offheap.place.host.process.ProcessTable.Finding;
import dev.conclave.offheap.runtime.Classes;
import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.net.ConnectException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Judges a member by its locked byte, its socket and its process. */
public final class LifeSigns implements Liveness, Closeable {
    private final Registers registers;
    private final SlotLayout slots;
    private final @Nullable MembersFile membersFile;
    private final Sockets sockets;
    private final ProcessTable processes = new ProcessTable();
    private final long filesTag;

    LifeSigns(RegisterFile file, @Nullable MembersFile membersFile, Sockets sockets) {
        this.registers = file.registers();
        this.slots = file.layout().slots();
        this.membersFile = membersFile;
        this.sockets = sockets;
        this.filesTag = membersFile == null ? MemberKey.NO_FILES : MemberKey.tagOf(file.inode(), membersFile.inode());
    }

    /** Opens the signs for somebody who is not a member. */
    static LifeSigns openReadOnly(DomainPaths paths, RegisterFile file) throws IOException {
        Sockets sockets = new Sockets(paths);
        try {
            return new LifeSigns(file, MembersFile.openReadOnly(paths), sockets);
        } catch (IOException | RuntimeException e) {
            sockets.close();
            throw e;
        }
    }

    @Override
    public Verdict judge(int slot, long incarnation) {
        MemberRecord record = record(slot, incarnation);
        Verdict own = judgeOwnSigns(record, incarnation);
        // In this order: a dead member names no further process.
        return own == Verdict.DEAD && guardedProcess(slot, incarnation).isPresent() ? Verdict.ALIVE : own;
    }

    /** Finds a process of a member's {@link GuardedProcesses} that has outlived the member, and so keeps it in the domain. */
    public OptionalLong survivor(int slot) {
        long incarnation = registers.read(slots.occupant(slot));
        return judgeOwnSigns(record(slot, incarnation), incarnation) == Verdict.DEAD
                ? guardedProcess(slot, incarnation)
                : OptionalLong.empty();
    }

    /** From now on a slot's member counts as alive while these processes are. Only that member may call it, and once. */
    public void guard(int slot, GuardedProcesses guarded) {
        guarded.write(registers, slots.record(slot) + SlotLayout.GUARDED);
    }

    private @Nullable MemberRecord record(int slot, long incarnation) {
        return MemberRecord.read(registers, slots.record(slot), incarnation);
    }

    private OptionalLong guardedProcess(int slot, long incarnation) {
        GuardedProcesses guarded = GuardedProcesses.read(registers, slots.record(slot) + SlotLayout.GUARDED);
        // Read second, so that it vouches for the first read.
        MemberRecord record = guarded == null ? null : record(slot, incarnation);
        if (guarded == null || record == null || processes.isOfEarlierBoot(record.process())) {
            return OptionalLong.empty();
        }
        OptionalLong found = guarded.anyProcess();
        return found.isEmpty() && processes.mayHideChildrenOf(record.process())
                ? OptionalLong.of(guarded.rootPid())
                : found;
    }

    private Verdict judgeOwnSigns(@Nullable MemberRecord record, long incarnation) {
        MemberKey key = keyOf(record, incarnation);
        try {
            if (membersFile != null && membersFile.isLocked(key)) {
                return Verdict.ALIVE;
            }
            return switch (sockets.knock(key, record == null ? Sockets.ANY_INODE : record.socketInode())) {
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
    void warmUp(MemberKey own) throws IOException {
        sockets.knock(own, Sockets.ANY_INODE);
        judgeOwnSigns(null, 0);
        processes.find(processes.self());
        Proc.mayHideProcesses();
        GuardedProcesses.warmUp();
        Classes.initialize(MethodHandles.lookup(), ConnectException.class);
    }

    ProcessIdentity self() {
        return processes.self();
    }

    MemberKey keyOf(int slot, long incarnation) {
        return keyOf(record(slot, incarnation), incarnation);
    }

    /** A member that has no record yet is joining, and so uses the same files. */
    private MemberKey keyOf(@Nullable MemberRecord record, long incarnation) {
        return record != null ? MemberKey.of(record) : new MemberKey(filesTag, incarnation);
    }

    long filesTag() {
        return filesTag;
    }

    @Override
    public void removeTraces(long incarnation, @Nullable MemberRecord record) {
        sockets.delete(keyOf(record, incarnation));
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
