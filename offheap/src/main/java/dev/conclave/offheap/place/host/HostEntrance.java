package dev.conclave.offheap.place.host;

import dev.conclave.Backend;
import dev.conclave.ConclaveException;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.format.ProcessIdentity;
import dev.conclave.offheap.place.Entrance;
import dev.conclave.offheap.place.Liveness.Verdict;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.offheap.place.host.process.Proc;
import dev.conclave.offheap.place.host.register.Backends;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a joiner from members that use other files. A joiner shows its own signs of life first and looks for such
 * members second, so of two joiners with different files, at least one sees the other.
 */
record HostEntrance(
        DomainPaths paths,
        RegisterFile file,
        MembersFile membersFile,
        Sockets sockets,
        OwnSocket own,
        ProcessIdentity process,
        Backend backend)
        implements Entrance {
    @Override
    public void refuseUsersOfOtherRegisters() throws IOException {
        long tag = own.key().filesTag();
        if (file.registers().read(DomainLayout.VETTED_FILES) != tag) {
            // Scanning /proc is slow, and can only find something new when the files are.
            OldFileUsers.refuseVisibleInProc(paths, tag);
            file.registers().write(DomainLayout.VETTED_FILES, tag);
        }
        OldFileUsers.refuseListening(paths, sockets, tag);
        if (membersFile.showsUserOfOtherFiles(tag)) {
            throw membersFile.showsUpkeep()
                    ? paths.refusal("it is being resized or deleted. Try again when that has ended.")
                    : OldFileUsers.refusal(paths, "an old member that still locks the members file");
        }
    }

    @Override
    public @Nullable ConclaveException objectionTo(@Nullable MemberRecord occupant, Verdict verdict)
            throws IOException {
        if (verdict == Verdict.BEHIND_OTHER_MOUNT) {
            return OldFileUsers.refusalOfOtherMount(paths, occupant == null ? "a joiner" : occupant.describe());
        }
        if (occupant == null) {
            return null;
        }
        boolean hasItsFiles = verdict == Verdict.ALIVE
                && occupant.filesTag() == own.key().filesTag()
                && sockets.isInPlace(MemberKey.of(occupant), occupant.socketInode());
        return hasItsFiles ? null : OldFileUsers.refusal(paths, occupant.describe());
    }

    @Override
    public void sweep(LongPredicate hasSlot) throws IOException {
        DomainCreation.sweepDrafts(paths);
        for (String name : paths.list()) {
            MemberKey key = MemberKey.ofSocketName(paths.domain(), name);
            // In this order: only once it is dead can it no longer take a slot behind our back.
            if (key != null
                    && !membersFile.isLocked(key)
                    && sockets.knock(key, Sockets.ANY_INODE).showsNoOwner()
                    && !hasSlot.test(key.incarnation())) {
                sockets.delete(key);
            }
        }
    }

    @Override
    public MemberRecord describeJoiner(long leaseNanos) throws IOException {
        if (!file.isInPlace() || !membersFile.isInPlace()) {
            throw new IOException("The domain's files were deleted or replaced while they were being opened");
        }
        return new MemberRecord(
                own.key().incarnation(),
                own.key().filesTag(),
                own.socketInode(),
                process,
                hostName(),
                backend,
                System.currentTimeMillis(),
                leaseNanos);
    }

    /** Never asks DNS, which can take seconds. */
    private static String hostName() {
        String name = Proc.read("sys/kernel/hostname");
        return name.isEmpty() ? Objects.requireNonNullElse(System.getenv("HOSTNAME"), "localhost") : name;
    }

    @Override
    public CasRegisters scratchRegisters(int size) {
        return Backends.create(backend, ByteBuffer.allocateDirect(size * Long.BYTES));
    }
}
