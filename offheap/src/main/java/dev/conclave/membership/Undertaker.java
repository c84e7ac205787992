package dev.conclave.membership;

import dev.conclave.file.DomainPaths;
import dev.conclave.membership.LifeSigns.Verdict;
import dev.conclave.text.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Frees dead members' slots at once, and leaves the slow part for later, so that it does not delay a takeover. */
public final class Undertaker {
    record Burial(Badge badge, @Nullable MemberRecord record) {}

    private final DomainPaths paths;
    private final LifeSigns signs;
    private final Slots slots;
    private final Queue<Burial> untidy = new ConcurrentLinkedQueue<>();
    private final Map<Integer, Long> warnedOf = new ConcurrentHashMap<>();

    Undertaker(DomainPaths paths, LifeSigns signs) {
        this.paths = paths;
        this.signs = signs;
        this.slots = signs.slots();
    }

    /** Probes a slot's member, buries it if it is dead, and tells whether it is gone. */
    public boolean buryIfDead(int slot, long incarnation) {
        if (!slots.isPresent(slot, incarnation)) {
            return true;
        }
        Verdict verdict = signs.judge(slot, incarnation);
        if (verdict == Verdict.DEAD) {
            bury(slot, incarnation);
        } else if (verdict != Verdict.ALIVE) {
            warnOnce(slot, incarnation);
        }
        return !slots.isPresent(slot, incarnation);
    }

    /** Without this, a wait that may never end would have no visible cause. */
    private void warnOnce(int slot, long incarnation) {
        MemberRecord record = slots.record(slot, incarnation);
        // A member frees its slot before it deletes its socket, so one that has just left is not reported.
        if (record != null
                && slots.isPresent(slot, incarnation)
                && !Objects.equals(warnedOf.put(slot, incarnation), incarnation)) {
            Log.warn(
                    "A member of " + paths
                            + " keeps its locks because its socket is out of reach and its death cannot be proved: "
                            + record.describe() + ". If it has ended, stop every member and delete the domain's files.",
                    null);
        }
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
            Log.info("A member of " + paths + " ended without closing: "
                    + (record == null ? "a joiner" : record.describe()));
        }
    }

    void deleteSocket(Badge badge) {
        try {
            Files.deleteIfExists(signs.sockets().file(badge));
        } catch (IOException e) {
            Log.debug("Cannot delete a dead member's socket in " + paths, e);
        }
    }
}
