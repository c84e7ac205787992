package dev.conclave.membership;

import dev.conclave.file.DomainPaths;
import dev.conclave.text.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Frees dead members' slots at once, and leaves the slow part for later, so that it does not delay a takeover. */
public final class Undertaker {
    private record Burial(Badge badge, @Nullable MemberRecord record) {}

    private final DomainPaths paths;
    private final LifeSigns signs;
    private final Slots slots;
    private final Queue<Burial> untidy = new ConcurrentLinkedQueue<>();

    Undertaker(DomainPaths paths, LifeSigns signs) {
        this.paths = paths;
        this.signs = signs;
        this.slots = signs.slots();
    }

    /** Probes a slot's member, buries it if it is dead, and tells whether it is gone. */
    public boolean buryIfDead(int slot, long incarnation) {
        if (slots.isPresent(slot, incarnation) && signs.isDead(slot, incarnation)) {
            bury(slot, incarnation);
        }
        return !slots.isPresent(slot, incarnation);
    }

    /** Probes every member. */
    public void buryAllDead() {
        for (int slot = 0; slot < slots.slotsUsed(); slot++) {
            buryIfDead(slot, slots.occupant(slot));
        }
    }

    void bury(int slot, long incarnation) {
        MemberRecord record = slots.record(slot, incarnation);
        if (slots.vacate(slot, incarnation)) {
            untidy.add(new Burial(signs.badgeOf(record, incarnation), record));
        }
    }

    /** Logs the burials so far and deletes their sockets. */
    public void tidy() {
        for (Burial burial = untidy.poll(); burial != null; burial = untidy.poll()) {
            deleteSocket(burial.badge());
            MemberRecord record = burial.record();
            Log.LOGGER.info(
                    "A member of {} ended without closing: {}", paths, record == null ? "a joiner" : record.describe());
        }
    }

    void deleteSocket(Badge badge) {
        try {
            Files.deleteIfExists(signs.sockets().file(badge));
        } catch (IOException e) {
            Log.LOGGER.debug("Cannot delete a dead member's socket in {}", paths, e);
        }
    }
}
