package dev.conclave.lock;

import dev.conclave.DomainFullException;
import dev.conclave.WinPath;
import dev.conclave.directory.Entries;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Gate;
import dev.conclave.directory.Name;
import dev.conclave.directory.NameDirectory;
import dev.conclave.directory.NameDirectory.Placement;
import dev.conclave.format.DomainLayout;
import dev.conclave.format.Setting;
import dev.conclave.membership.Membership;

/** One member's access to the table that locks, elections, leases and test-and-set objects share. */
public final class NamesTable implements Placement {
    private final Membership membership;
    private final Entries<Hold> entries;

    public NamesTable(Membership membership) {
        DomainLayout layout = membership.layout();
        this.membership = membership;
        this.entries = new Entries<>(
                membership,
                layout.names(),
                new NamesTenancy(membership.registers(), layout.nameEntry(), membership.slots()),
                Hold::new);
    }

    public Entries<Hold> entries() {
        return entries;
    }

    public NameDirectory directory() {
        return entries.directory();
    }

    /** Returns the gate of the name's entry, after giving it one if need be. */
    public Gate<Hold> open(Name name) {
        Gate<Hold> gate = entries.findOrInsert(name, this);
        if (gate == null) {
            throw new DomainFullException(
                    Setting.NAMES.key(),
                    "No room for the " + name + ": all " + to() + " names of " + membership.paths() + " are in use."
                            + " The status shows by what; a lock whose holder died counts until it is next unlocked. "
                            + Setting.NAMES.adviceToRaise());
        }
        return gate;
    }

    public long wins(WinPath path) {
        long wins = 0;
        for (Gate<Hold> gate : entries.gates()) {
            wins += gate.local().wins(path);
        }
        return wins;
    }

    /** Tells whether user code holds any lock through this member. */
    public boolean hasHolder() {
        for (Gate<Hold> gate : entries.gates()) {
            if (gate.local().isHandedOut()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public int from() {
        return 0;
    }

    @Override
    public int to() {
        return membership.layout().names().entries();
    }

    @Override
    public void prepare(Entry entry) {
        membership.layout().nameEntry().reset(membership.registers(), entry.at());
    }
}
