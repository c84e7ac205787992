package dev.conclave.agreement;

import dev.conclave.TestAndSet;
import dev.conclave.core.election.Outcome;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Kind;
import dev.conclave.directory.Name;
import dev.conclave.format.NameEntry;
import dev.conclave.lock.Hold;
import dev.conclave.lock.NamesTable;
import dev.conclave.lock.ThreadCoin;
import dev.conclave.membership.Membership;

/** A handle on a test-and-set object, which is one bank of the domain's strategy that is never cleared. */
public final class NamedTestAndSet implements TestAndSet {
    private final Name name;
    private final Membership membership;
    private final NamesTable names;
    private final NameEntry layout;
    private final Binding<Hold> binding;

    public NamedTestAndSet(String name, Membership membership, NamesTable names) {
        this.name = new Name(Kind.TEST_AND_SET, name);
        this.membership = membership;
        this.names = names;
        this.layout = membership.layout().nameEntry();
        this.binding = new Binding<>(this.name, membership, names.entries());
    }

    @Override
    public String name() {
        return name.text();
    }

    @Override
    public boolean testAndSet() {
        return binding.update(() -> names.open(name), this::contend) == Outcome.LOST;
    }

    private Outcome contend(Entry entry) {
        int id = membership.member().slot() + 1;
        return layout.bank().testAndSet(membership.registers(), layout.onlyBank(entry.at()), id, ThreadCoin.INSTANCE);
    }

    @Override
    public boolean isSet() {
        return binding.read(entry -> layout.bank().isSet(membership.registers(), layout.onlyBank(entry.at())))
                .orElse(false);
    }

    @Override
    public boolean retire() {
        return binding.retire();
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
