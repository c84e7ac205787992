package dev.conclave.membership;

import dev.conclave.Backend;
import dev.conclave.DomainFullException;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.file.Access;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.Proc;
import dev.conclave.file.RegisterFile;
import dev.conclave.format.DomainLayout;
import dev.conclave.format.Setting;
import dev.conclave.membership.LifeSigns.Verdict;
import dev.conclave.register.HighWaterMark;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Joins a domain. A joiner shows its own signs of life first and looks for strangers second, so of two joiners with
 * different files, at least one sees the other.
 */
public final class Admission {
    private final DomainPaths paths;
    private final RegisterFile file;
    private final MembersFile membersFile;
    private final LifeSigns signs;
    private final Slots slots;
    private final Undertaker undertaker;

    private Admission(DomainPaths paths, RegisterFile file, MembersFile membersFile, Sockets sockets) {
        this.paths = paths;
        this.file = file;
        this.membersFile = membersFile;
        this.signs = new LifeSigns(file, membersFile, sockets);
        this.slots = signs.slots();
        this.undertaker = new Undertaker(paths, signs);
    }

    /** Takes a slot. If that succeeds, the membership owns {@code file}. */
    public static Membership join(DomainPaths paths, Access access, RegisterFile file, Backend backend, long leaseNanos)
            throws IOException {
        Deque<Closeable> opened = new ArrayDeque<>();
        try {
            MembersFile membersFile = MembersFile.openOrCreate(paths, access);
            opened.push(membersFile);
            Sockets sockets = new Sockets(paths);
            opened.push(sockets);
            Admission admission = new Admission(paths, file, membersFile, sockets);
            Beacon beacon =
                    Beacon.light(membersFile, sockets, admission.signs.filesTag(), admission.signs.self(), access);
            opened.push(beacon);
            return admission.admit(beacon, backend, leaseNanos);
        } catch (IOException | RuntimeException | Error e) {
            for (Closeable resource : opened) {
                try {
                    resource.close();
                } catch (IOException suppressed) {
                    e.addSuppressed(suppressed);
                }
            }
            throw e;
        }
    }

    private Membership admit(Beacon beacon, Backend backend, long leaseNanos) throws IOException {
        CasRegisters registers = file.registers();
        refuseStrangers();
        if (!rollCall()) {
            // Seeds the tokens of a new file, and of one whose last writes were lost with the power.
            Instant now = Instant.now();
            HighWaterMark.raise(
                    registers,
                    DomainLayout.RESTART_FLOOR,
                    TimeUnit.SECONDS.toNanos(now.getEpochSecond()) + now.getNano());
        }
        sweep();
        if (!file.isInPlace() || !membersFile.isInPlace()) {
            throw new IOException("The domain's files were deleted or replaced while they were being opened");
        }
        MemberRecord record = new MemberRecord(
                beacon.badge(),
                beacon.socketInode(),
                signs.self(),
                hostName(),
                backend,
                System.currentTimeMillis(),
                leaseNanos);
        int slot = slots.claim(record);
        if (slot < 0) {
            throw new DomainFullException(
                    Setting.MEMBERS.key(),
                    "Cannot open " + paths + ": it is full, with "
                            + file.layout().settings().members() + " members. Close one of them. "
                            + Setting.MEMBERS.adviceToRaise());
        }
        return new Membership(paths, file, membersFile, signs, undertaker, beacon, record.toMember(slot));
    }

    private void refuseStrangers() throws IOException {
        long tag = signs.filesTag();
        if (file.registers().read(DomainLayout.VETTED_FILES) != tag) {
            // Scanning /proc is slow, and can only find something new when the files are.
            Strangers.refuseVisibleInProc(paths, tag);
            file.registers().write(DomainLayout.VETTED_FILES, tag);
        }
        Strangers.refuseListening(paths, signs.sockets(), tag);
        if (membersFile.showsStranger(tag)) {
            throw Strangers.refusal(paths, "an old member that still locks the members file");
        }
    }

    /** Buries the dead, refuses to join those who have lost files, and tells whether anybody is certainly a member. */
    private boolean rollCall() throws IOException {
        boolean inhabited = false;
        for (int slot = 0; slot < slots.slotsUsed(); slot++) {
            long incarnation = slots.occupant(slot);
            if (incarnation == Slots.FREE) {
                continue;
            }
            MemberRecord record = slots.record(slot, incarnation);
            Verdict verdict = signs.judge(slot, incarnation);
            if (verdict == Verdict.DEAD) {
                undertaker.bury(slot, incarnation);
            } else if (verdict == Verdict.BEHIND_OTHER_MOUNT && slots.isPresent(slot, incarnation)) {
                throw Strangers.refusalOfOtherMount(paths, record == null ? "a joiner" : record.describe());
            } else if (record != null) {
                boolean hasItsFiles = verdict == Verdict.ALIVE
                        && record.badge().filesTag() == signs.filesTag()
                        && signs.sockets().isInPlace(record.badge(), record.socketInode());
                // A member frees its slot before it deletes its socket, so look again before blaming it.
                if (!hasItsFiles && slots.isPresent(slot, incarnation)) {
                    throw Strangers.refusal(paths, record.describe());
                }
                inhabited |= hasItsFiles;
            }
        }
        return inhabited;
    }

    /** Deletes the drafts and sockets of processes that were killed while they had no slot. */
    private void sweep() throws IOException {
        undertaker.tidy();
        Founding.sweepDrafts(paths);
        for (String name : paths.list()) {
            Badge badge = Badge.ofSocketName(paths.domain(), name);
            // In this order: only once it is dead can it no longer take a slot behind our back.
            if (badge != null
                    && !membersFile.isLocked(badge)
                    && signs.sockets().knock(badge, Sockets.ANY_INODE).showsNoOwner()
                    && !hasSlot(badge)) {
                undertaker.deleteSocket(badge);
            }
        }
    }

    private boolean hasSlot(Badge badge) {
        for (int slot = 0; slot < slots.slotsUsed(); slot++) {
            if (slots.isPresent(slot, badge.incarnation())) {
                return true;
            }
        }
        return false;
    }

    /** Never asks DNS, which can take seconds. */
    private static String hostName() {
        String name = Proc.read("sys/kernel/hostname");
        return name.isEmpty() ? Objects.requireNonNullElse(System.getenv("HOSTNAME"), "localhost") : name;
    }
}
