package dev.conclave.offheap.place.host;

import dev.conclave.Backend;
import dev.conclave.ConclaveException;
import dev.conclave.DomainSettings;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.format.SlotLayout;
import dev.conclave.offheap.place.Liveness.Verdict;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.AtomicFiles;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.offheap.runtime.Pause;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A domain that nobody uses, and that nobody can join until this is closed, so that its files can be replaced or deleted.
 * The process must not open the members file in any other way meanwhile, since closing that would let joiners in.
 */
public final class IdleDomain implements Closeable {
    /*
     * A joiner of any release does this, in order: it opens both files, locks its byte and listens, looks for bytes
     * under other tags, checks that both files are still in place, and takes a slot. We lock a byte under the tag zero,
     * look for bytes and sockets, look at the slots, change the files, and only then unlock. So a joiner that
     *
     * - looked for our byte before we locked it was listening by then, and we find it. If it has died since, it wrote
     *   its slot before we read the slots, which is how we find the command of a killed "run";
     * - looks while we hold the byte is refused;
     * - looks afterwards, having opened the old file, finds that file no longer in place. Its descriptor keeps the
     *   inode from passing to a new file.
     *
     * Each change takes effect in one rename or unlink, so a kill leaves the old domain or the new one.
     */

    /** A joiner's search for users of other files covers our byte for a moment. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final DomainPaths paths;
    private final Access access;
    private final MembersFile membersFile;

    private IdleDomain(DomainPaths paths, Access access) throws IOException {
        this.paths = paths;
        this.access = access;
        this.membersFile = MembersFile.openOrCreate(paths, access);
    }

    /** Shuts joiners out, and throws unless it is certain that nobody is inside. */
    public static IdleDomain claim(DomainPaths paths, Access access) throws IOException {
        IdleDomain domain = new IdleDomain(paths, access);
        try {
            domain.shutJoinersOut();
            domain.requireIdle();
            return domain;
        } catch (IOException | RuntimeException | Error e) {
            domain.close();
            throw e;
        }
    }

    private void shutJoinersOut() throws IOException {
        long start = System.nanoTime();
        while (!membersFile.tryLockUpkeep()) {
            if (System.nanoTime() - start > PATIENCE_NANOS) {
                throw inUse("another process that is resizing or deleting it");
            }
            Pause.uninterruptibly(TimeUnit.MILLISECONDS.toNanos(5));
        }
    }

    private void requireIdle() throws IOException {
        try (Sockets sockets = new Sockets(paths)) {
            boolean showsLife = membersFile.showsAnyMember() || anyListens(sockets);
            if (FileStat.find(paths.registers()) != null) {
                refuseOccupants(sockets);
            }
            if (showsLife) {
                throw inUse("a process that is joining, or whose files were replaced");
            }
        }
        OldFileUsers.refuseVisibleInProc(paths, MemberKey.NO_FILES);
    }

    private boolean anyListens(Sockets sockets) throws IOException {
        for (MemberKey key : socketKeys()) {
            Sockets.Answer answer = sockets.knock(key, Sockets.ANY_INODE);
            if (answer != Sockets.Answer.MISSING && !answer.showsNoOwner()) {
                return true;
            }
        }
        return false;
    }

    private List<MemberKey> socketKeys() throws IOException {
        List<MemberKey> keys = new ArrayList<>();
        for (String name : paths.list()) {
            MemberKey key = MemberKey.ofSocketName(paths.domain(), name);
            if (key != null) {
                keys.add(key);
            }
        }
        return keys;
    }

    private void refuseOccupants(Sockets sockets) throws IOException {
        try (RegisterFile file = RegisterFile.open(paths, access, Backend.JDK)) {
            LifeSigns signs = new LifeSigns(file, membersFile, sockets);
            SlotLayout slots = file.layout().slots();
            for (int slot = 0; slot < slots.slots(); slot++) {
                long incarnation = file.registers().read(slots.occupant(slot));
                Verdict verdict = incarnation == 0 ? Verdict.DEAD : signs.judge(slot, incarnation);
                if (verdict != Verdict.DEAD) {
                    MemberRecord record = MemberRecord.read(file.registers(), slots.record(slot), incarnation);
                    throw inUse(describe(record, verdict, signs.survivor(slot)));
                }
            }
        }
    }

    private static String describe(@Nullable MemberRecord record, Verdict verdict, OptionalLong survivor) {
        String who = record == null ? "a process that is joining" : record.describe();
        if (survivor.isPresent()) {
            return "the command of a killed run, which lives on in process " + survivor.getAsLong();
        }
        return verdict == Verdict.ALIVE
                ? who
                : who + ", whose death cannot be proved (if it is certainly gone, remove the domain's files by hand)";
    }

    private ConclaveException inUse(String user) {
        return new ConclaveException("Cannot change " + paths + ": it is in use by " + user
                + ". Stop every member, then try again. Nothing was changed.");
    }

    /**
     * Puts a new register file in place of the old one, and returns its settings.
     *
     * @param resize gives the new settings for the old ones
     * @param copy fills the new storage from the old
     */
    public DomainSettings replace(UnaryOperator<DomainSettings> resize, BiConsumer<Storage, Storage> copy)
            throws IOException {
        DomainCreation.sweepDrafts(paths);
        Path draft = AtomicFiles.draftOf(paths.registers());
        try (RegisterFile old = RegisterFile.open(paths, access, Backend.JDK)) {
            DomainLayout layout = new DomainLayout(resize.apply(old.layout().settings()));
            try (RegisterFile next = RegisterFile.createDraft(draft, access, layout)) {
                copy.accept(old.storage(), next.storage());
                // Spares joiners a search that would take an onlooker of the old file for a member.
                next.registers().write(DomainLayout.VETTED_FILES, MemberKey.tagOf(next.inode(), membersFile.inode()));
                next.force();
                if (!old.isInPlace() || !membersFile.isInPlace()) {
                    throw new IOException("The domain's files were deleted or replaced meanwhile");
                }
                Files.move(draft, paths.registers(), StandardCopyOption.ATOMIC_MOVE);
                return layout.settings();
            }
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /**
     * Deletes the domain's files. The register file goes first, since it needs the sockets to prove its members dead, and
     * the members file last, since a new domain can begin as soon as that is gone.
     */
    public void delete() throws IOException {
        // After waiting for another delete, we lock a file that is gone. That shuts no joiner out of a new domain.
        if (!membersFile.isInPlace()) {
            throw new ConclaveException(
                    "Cannot delete " + paths + ": its files were deleted or replaced meanwhile. Nothing was changed.");
        }
        Files.deleteIfExists(paths.registers());
        DomainCreation.sweepDrafts(paths);
        try (Sockets sockets = new Sockets(paths)) {
            for (MemberKey key : socketKeys()) {
                if (!membersFile.isLocked(key)
                        && sockets.knock(key, Sockets.ANY_INODE).showsNoOwner()) {
                    sockets.delete(key);
                }
            }
        }
        if (membersFile.isInPlace()) {
            Files.delete(paths.members());
        }
    }

    @Override
    public void close() throws IOException {
        membersFile.close();
    }
}
