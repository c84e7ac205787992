package dev.conclave.offheap.primitives.copy;

import dev.conclave.Consensus;
import dev.conclave.DomainSettings;
import dev.conclave.core.argument.Setting;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.NameTable.Retention;
import dev.conclave.offheap.names.TableFiller;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.primitives.agreement.Ballot;
import dev.conclave.offheap.primitives.lock.NameRetention;
import dev.conclave.offheap.primitives.lock.ThreadCoin;
import java.util.ArrayList;
import java.util.List;

/**
 * Copies all that outlasts its members from a domain that has none to empty registers with other capacities.
 *
 * <p>It knows no primitive. An entry is copied if the table would not reclaim it, or if its kind is unknown, and then
 * all of it is copied that does not belong to a slot or to a round of its lock. So a new primitive needs nothing here
 * unless it keeps lasting state in those.
 */
public final class DomainCopy {
    private final Storage from;
    private final Storage to;
    private final Registers old;
    private final CasRegisters fresh;

    private DomainCopy(Storage from, Storage to) {
        this.from = from;
        this.to = to;
        this.old = from.registers();
        this.fresh = to.registers();
    }

    /** Throws {@link IllegalArgumentException} if the objects do not fit. */
    public static void copy(Storage from, Storage to) {
        DomainCopy copy = new DomainCopy(from, to);
        copy.copyNames();
        copy.copyDecisions();
        copy.copy(DomainLayout.RESTART_FLOOR, DomainLayout.RESTART_FLOOR);
    }

    private void copyNames() {
        TableLayout table = from.layout().names();
        // The new slots are empty, so no candidate counts.
        Retention retention = new NameRetention(
                old, from.layout().nameEntry(), new Slots(fresh, to.layout().slots()));
        List<Entry> kept = new ArrayList<>();
        long floor = old.read(table.tokenFloor());
        for (int i = 0; i < table.entries(); i++) {
            Entry entry = NameTable.named(old, table, i);
            if (entry != null && (Name.kindAt(old, entry.at()) == null || retention.isNeeded(entry.at()))) {
                kept.add(entry);
            } else {
                // As when an entry is reclaimed.
                floor = Math.max(floor, old.read(table.entry(i) + TableLayout.TOKEN));
            }
        }
        requireRoom(Setting.NAMES, kept.size(), to.layout().settings().names());
        fresh.write(to.layout().names().tokenFloor(), floor);
        TableFiller filler = new TableFiller(fresh, to.layout().names(), to.seed());
        for (int i = 0; i < kept.size(); i++) {
            copyState(kept.get(i).at(), filler.name(i, old, kept.get(i)).at());
        }
        fresh.write(to.layout().names().hand(), kept.size());
    }

    private void copyState(int source, int target) {
        NameEntry was = from.layout().nameEntry();
        NameEntry is = to.layout().nameEntry();
        copy(source + TableLayout.TOKEN, target + TableLayout.TOKEN);
        copy(source + NameEntry.OWNER, target + NameEntry.OWNER);
        copy(source + NameEntry.SINCE, target + NameEntry.SINCE);
        copy(was.leader(source), is.leader(target));
        copy(was.leaderSince(source), is.leaderSince(target));
        copy(was.leaseToken(source), is.leaseToken(target));
        copy(was.leaseExpiry(source), is.leaseExpiry(target));
        // A bank's layout depends on the number of slots, so it is set anew. In a lock that makes an abandoned round,
        // which the next contender takes over.
        if (was.bank().isSet(old, was.onlyBank(source))) {
            is.bank().testAndSet(fresh, is.onlyBank(target), 1, ThreadCoin.INSTANCE);
        }
    }

    private void copyDecisions() {
        TableLayout table = from.layout().decisions();
        List<Entry> randomized = new ArrayList<>();
        List<Entry> soloFast = new ArrayList<>();
        for (int i = 0; i < table.entries(); i++) {
            Entry entry = NameTable.named(old, table, i);
            if (entry != null) {
                (ballot(entry).variant().algorithm() == Consensus.Algorithm.RANDOMIZED ? randomized : soloFast)
                        .add(entry);
            }
        }
        DomainSettings room = to.layout().settings();
        requireRoom(Setting.DECISIONS, randomized.size() + soloFast.size(), room.decisions());
        requireRoom(Setting.RANDOMIZED_DECISIONS, randomized.size(), room.randomizedDecisions());
        TableFiller filler = new TableFiller(fresh, to.layout().decisions(), to.seed());
        // Only the first entries can be randomized, so the others are filled from the end.
        for (int i = 0; i < randomized.size(); i++) {
            copyDecision(randomized.get(i), filler, i);
        }
        for (int i = 0; i < soloFast.size(); i++) {
            copyDecision(soloFast.get(i), filler, room.decisions() - 1 - i);
        }
    }

    private void copyDecision(Entry source, TableFiller filler, int number) {
        ballot(source).copyTo(fresh, to.layout(), filler.name(number, old, source));
    }

    private Ballot ballot(Entry source) {
        return Ballot.at(from.registers(), from.layout(), source);
    }

    private void copy(int source, int target) {
        fresh.write(target, old.read(source));
    }

    private static void requireRoom(Setting setting, int needed, int capacity) {
        if (needed > capacity) {
            throw new IllegalArgumentException(setting.key() + " must be at least " + needed
                    + " to keep the domain's objects, but is " + capacity + ". The status lists them.");
        }
    }
}
