package dev.conclave.agreement;

import dev.conclave.DomainFullException;
import dev.conclave.DomainSettings;
import dev.conclave.directory.Entries;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Gate;
import dev.conclave.directory.Name;
import dev.conclave.directory.NameDirectory.Placement;
import dev.conclave.directory.NameDirectory.Tenancy;
import dev.conclave.format.Setting;
import dev.conclave.membership.Membership;
import java.util.function.Supplier;

/**
 * One member's access to the table of consensus objects. Only its first entries have room for the randomized algorithm.
 */
public final class DecisionsTable {
    /** The policy of this table: every object stays until it is retired, and a member keeps nothing per entry. */
    enum Keep implements Tenancy, Supplier<Keep> {
        ALL;

        @Override
        public boolean isNeeded(int entry) {
            return true;
        }

        @Override
        public Keep get() {
            return this;
        }
    }

    private record Range(Membership membership, Variant variant, int from, int to) implements Placement {
        @Override
        public void prepare(Entry entry) {
            Ballot.prepare(membership.registers(), membership.layout(), entry, variant);
        }
    }

    private final Membership membership;
    private final Entries<Keep> entries;

    public DecisionsTable(Membership membership) {
        this.membership = membership;
        this.entries = new Entries<>(membership, membership.layout().decisions(), Keep.ALL, Keep.ALL);
    }

    public Entries<?> entries() {
        return entries;
    }

    Binding<Keep> bind(Name name) {
        return new Binding<>(name, membership, entries);
    }

    /** Finds or creates an object. A solo-fast one takes a roomy entry only when no other is left. */
    Gate<Keep> open(Name name, Variant variant) {
        DomainSettings settings = membership.layout().settings();
        int roomy = settings.randomizedDecisions();
        Gate<Keep> gate = variant.isRandomized()
                ? null
                : entries.findOrInsert(name, new Range(membership, variant, roomy, settings.decisions()));
        if (gate == null) {
            gate = entries.findOrInsert(name, new Range(membership, variant, 0, roomy));
        }
        if (gate == null) {
            Setting setting = variant.isRandomized() ? Setting.RANDOMIZED_DECISIONS : Setting.DECISIONS;
            throw new DomainFullException(
                    setting.key(),
                    "No room for the " + name + ": " + membership.paths() + " is full, with all "
                            + (variant.isRandomized()
                                    ? roomy + " entries that can be randomized"
                                    : settings.decisions() + " entries")
                            + " taken. Retire objects that are no longer needed. " + setting.adviceToRaise());
        }
        return gate;
    }
}
