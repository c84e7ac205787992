package dev.conclave.offheap.primitives.agreement;

import dev.conclave.TestAndSet;
import dev.conclave.core.election.Outcome;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.LockTable;
import dev.conclave.offheap.primitives.lock.ThreadCoin;

/** A handle on a test-and-set object, which is one bank of the domain's strategy that is never cleared. */
public final class NamedTestAndSet extends Handle implements TestAndSet {

    private final Registers registers;
    private final int slot;
    private final LockTable names;
    private final NameEntry layout;
    private final Binding<LockState> binding;

    public NamedTestAndSet(
            String name,
            Gates<LockState> gates,
            LockTable names,
            Registers registers,
            NameEntry layout,
            int slot,
            Lifecycle lifecycle) {
        super(new Name(Kind.TEST_AND_SET, name), lifecycle);
        this.names = names;
        this.registers = registers;
        this.layout = layout;
        this.slot = slot;
        this.binding = new Binding<>(this.name, lifecycle, gates);
    }

    @Override
    public boolean testAndSet() {
        return binding.update(() -> names.open(name), this::contend) == Outcome.LOST;
    }

    private Outcome contend(Entry entry) {
        int id = slot + 1;
        return layout.bank().testAndSet(registers, layout.onlyBank(entry.at()), id, ThreadCoin.INSTANCE);
    }

    @Override
    public boolean isSet() {
        return binding.read(entry -> layout.bank().isSet(registers, layout.onlyBank(entry.at())))
                .orElse(false);
    }

    @Override
    public boolean retire() {
        return binding.retire();
    }
}
