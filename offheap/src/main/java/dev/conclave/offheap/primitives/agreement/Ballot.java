package dev.conclave.offheap.primitives.agreement;

import dev.conclave.core.consensus.Agreement;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.offheap.format.DecisionEntry;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.Words;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.primitives.lock.ThreadCoin;
import java.util.Optional;

/**
 * The registers of one consensus object. A value does not fit in a register, so each slot publishes its own in a cell,
 * and the algorithm agrees on a slot.
 *
 * <p>A cell is written once. Others may already have adopted the slot of a proposer that died, so its successor leaves
 * the cell alone and campaigns for the dead member's value. A cell that was never published cannot have been adopted.
 */
public final class Ballot {
    private final CasRegisters registers;
    private final int slots;
    private final DecisionEntry layout;
    private final int entry;
    private final Variant variant;
    private final Agreement agreement;
    private final int area;

    private Ballot(CasRegisters registers, DomainLayout domain, Entry entry, Variant variant) {
        boolean randomized =
                variant.isRandomized() && entry.index() < domain.settings().randomizedDecisions();
        this.registers = registers;
        this.slots = domain.settings().members();
        this.layout = domain.decisionEntry();
        this.entry = entry.at();
        this.variant = variant;
        this.agreement = randomized ? layout.randomized() : layout.soloFast();
        this.area = randomized ? domain.randomizedArea(entry.index()) : layout.soloFastArea(entry.at());
    }

    public static Ballot at(CasRegisters registers, DomainLayout domain, Entry entry) {
        return new Ballot(registers, domain, entry, Variant.of(registers.read(entry.at() + DecisionEntry.VARIANT)));
    }

    /** Readies an entry that has no name yet. Release writes are enough: the entry's state publishes them. */
    static void prepare(CasRegisters registers, DomainLayout domain, Entry entry, Variant variant) {
        Ballot ballot = new Ballot(registers, domain, entry, variant);
        registers.writeRelease(entry.at() + DecisionEntry.VARIANT, variant.toRegister());
        for (int i = ballot.agreement.size() - 1; i >= 0; i--) {
            registers.writeRelease(ballot.area + i, 0);
        }
        for (int slot = 0; slot < ballot.slots; slot++) {
            registers.writeRelease(ballot.layout.proposal(entry.at(), slot), 0);
        }
    }

    public Variant variant() {
        return variant;
    }

    /** The caller has pinned the entry. */
    Object propose(int slot, byte[] value, Coin coin) {
        int cell = layout.proposal(entry, slot);
        if (registers.read(cell) == 0) {
            Words.write(registers, cell + 1, Words.pack(value));
            registers.write(cell, value.length + 1);
        }
        return valueOf(agreement.propose(registers, area, slot + 1, slot + 1, coin) - 1);
    }

    /**
     * Returns the decided {@link String} or {@link Long}. It is safe, if meaningless, on an entry that is being reused.
     */
    public Optional<Object> decision() {
        int decided = agreement.decision(registers, area);
        return decided < 1 || decided > slots ? Optional.empty() : Optional.of(valueOf(decided - 1));
    }

    /**
     * Makes an unused entry of another domain this object, while nobody proposes to either. If there is no decision, no
     * proposal has returned, so those that were begun can be dropped.
     */
    public void copyTo(CasRegisters other, DomainLayout domain, Entry target) {
        prepare(other, domain, target, variant);
        int decided = agreement.decision(registers, area);
        if (decided != Agreement.UNDECIDED) {
            at(other, domain, target).propose(0, bytesOf(decided - 1), ThreadCoin.INSTANCE);
        }
    }

    private Object valueOf(int slot) {
        return variant.decode(bytesOf(slot));
    }

    private byte[] bytesOf(int slot) {
        int cell = layout.proposal(entry, slot);
        int length = (int) Math.max(0, Math.min(registers.read(cell) - 1, DecisionEntry.VALUE_BYTES));
        return Words.read(registers, cell + 1, length);
    }
}
