package dev.conclave.offheap.primitives.agreement;

import dev.conclave.DomainFullException;
import dev.conclave.DomainSettings;
import dev.conclave.core.argument.Setting;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable.Placement;
import dev.conclave.offheap.names.NameTable.Retention;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Storage;
import java.util.function.Supplier;

/**
 * One member's access to the table of consensus objects. Only its first entries have room for the randomized algorithm.
 */
public final class DecisionsTable {
    /** The policy of this table: every object stays until it is retired, and a member keeps nothing per entry. */
    public enum Keep implements Retention, Supplier<Keep> {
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

    private record Range(Storage storage, Variant variant, int from, int to) implements Placement {
        @Override
        public void prepare(Entry entry) {
            Ballot.prepare(storage.registers(), storage.layout(), entry, variant);
        }
    }

    private final Gates<Keep> gates;
    private final Storage storage;
    private final DomainLabel domain;

    public DecisionsTable(Gates<Keep> gates, Storage storage, DomainLabel domain) {
        this.gates = gates;
        this.storage = storage;
        this.domain = domain;
    }

    Binding<Keep> bind(Name name, Lifecycle lifecycle) {
        return new Binding<>(name, lifecycle, gates);
    }

    Ballot ballot(Entry entry) {
        return Ballot.at(storage.registers(), storage.layout(), entry);
    }

    /** Finds or creates an object. A solo-fast one takes a roomy entry only when no other is left. */
    Gate<Keep> open(Name name, Variant variant) {
        DomainSettings settings = storage.layout().settings();
        int roomy = settings.randomizedDecisions();
        Gate<Keep> gate = variant.isRandomized()
                ? null
                : gates.findOrInsert(name, new Range(storage, variant, roomy, settings.decisions()));
        if (gate == null) {
            gate = gates.findOrInsert(name, new Range(storage, variant, 0, roomy));
        }
        if (gate == null) {
            Setting setting = variant.isRandomized() ? Setting.RANDOMIZED_DECISIONS : Setting.DECISIONS;
            throw new DomainFullException(
                    setting.key(),
                    "No room for the " + name + ": " + domain + " is full, with all "
                            + (variant.isRandomized()
                                    ? roomy + " entries that can be randomized"
                                    : settings.decisions() + " entries")
                            + " taken. Retire objects that are no longer needed, or raise the setting \""
                            + setting.key() + "\". " + domain.howToResize());
        }
        return gate;
    }
}
