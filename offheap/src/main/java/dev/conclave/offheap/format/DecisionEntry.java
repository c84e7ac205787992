package dev.conclave.offheap.format;

import dev.conclave.core.consensus.Agreement;

/**
 * An entry of the decisions table. The algorithms agree on a slot, and the value is that slot's proposal.
 *
 * <pre>
 *    0  as in TableLayout
 *   36  variant      the algorithm and the type of value
 *   40  pins
 *       the solo-fast algorithm's registers
 *       proposals    per slot: length + 1 (zero if none), then 256 bytes
 * </pre>
 */
public final class DecisionEntry {
    public static final int VARIANT = TableLayout.OWN;
    public static final int VALUE_BYTES = 256;

    private static final int PROPOSAL_SIZE = 1 + VALUE_BYTES / Long.BYTES;

    private final int slots;
    private final Agreement soloFast;
    private final Agreement randomized;

    DecisionEntry(int slots) {
        this.slots = slots;
        this.soloFast = Agreement.soloFast(slots);
        this.randomized = Agreement.randomized(slots);
    }

    public Agreement soloFast() {
        return soloFast;
    }

    public Agreement randomized() {
        return randomized;
    }

    public int soloFastArea(int entry) {
        return entry + TableLayout.PINS + slots;
    }

    public int proposal(int entry, int slot) {
        return soloFastArea(entry) + soloFast.size() + slot * PROPOSAL_SIZE;
    }

    int size() {
        return DomainLayout.wholeLines(proposal(0, slots));
    }

    int randomizedAreaSize() {
        return DomainLayout.wholeLines(randomized.size());
    }
}
