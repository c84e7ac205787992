package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * A wait-free one-shot consensus object. Every caller gets the same value, and it is one that some caller proposed,
 * though that caller may have crashed since.
 *
 * <p>Ids and values both range from 1 to {@code n}. Two callers that run at the same time must not share an id, but an
 * id may be used again, with any value, once its caller has returned or crashed. Zeroing the registers while no caller
 * is inside resets the object.
 */
public interface Agreement {
    /** What {@link #decision} returns until there is one. */
    int UNDECIDED = 0;

    /**
     * Returns the solo-fast consensus of Capdevielle et al. A caller that runs alone only reads and writes; one that
     * meets contention takes one compare-and-swap. It takes O(log n / log log n) registers and steps.
     *
     * @throws IllegalArgumentException unless {@code n} is from 1 to 4096
     */
    static Agreement soloFast(int n) {
        return new SoloFastConsensus(n, ValueSplitter.permuting(Range.callers(n)));
    }

    /**
     * Returns randomized consensus over the shared coin of Aspnes and Waarts. It only reads and writes, unless 26
     * rounds in a row fail to agree on a bit, which one compare-and-swap then settles. It takes O(n log n) registers.
     *
     * @throws IllegalArgumentException unless {@code n} is from 1 to 4096
     */
    static Agreement randomized(int n) {
        return new BitwiseConsensus(n, new BinaryConsensus(BinaryConsensus.DEFAULT_ROUNDS, SharedCoin.weighted(n)));
    }

    /** Returns the number of registers that one object takes. It is the same on every platform. */
    int size();

    /**
     * Proposes {@code value} to the object that begins at {@code at}, and returns the decision.
     *
     * @throws IllegalArgumentException if {@code id} or {@code value} is out of range
     */
    int propose(CasRegisters registers, int at, int id, int value, Coin coin);

    /** Returns the decision or {@link #UNDECIDED}, in one read. There is one as soon as any proposal has returned. */
    int decision(Registers registers, int at);
}
