package dev.conclave.core.choice;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * One-shot choice coordination. Each of {@code k} alternatives has one register, its cell. Callers walk round the cells
 * until exactly one is marked, and all return that one, however many of them crash.
 *
 * <p>Callers need not number the cells alike, so each may pass its own view of the registers. They must all have the
 * same <em>set</em> of cells: a caller that lacks one can disagree without any race.
 */
public interface ChoiceCoordination {
    /** What {@link #chosen} returns until a cell is marked. */
    int NONE = -1;

    /** What the chosen cell holds for ever, the letter e of the paper. Every other value of a cell is zero or more. */
    long MARK = -1;

    /**
     * Returns the protocol of Fischer and Rabin (Theorem 1), which flips no coin. All callers must see the cells in the
     * same cyclic order, and no two may ever share an id, even if one of them has crashed.
     *
     * @throws IllegalArgumentException if {@code k} is less than one
     */
    static ChoiceCoordination deterministic(int k) {
        return new DeterministicChoice(k);
    }

    /**
     * Returns Rabin's randomized protocol, which ignores ids and allows each caller any order of the cells.
     *
     * @param groupSize how many values a tie is broken among: 2 in the paper, while 256 makes a second tie rare
     * @throws IllegalArgumentException if {@code k} is less than one or {@code groupSize} less than two
     */
    static ChoiceCoordination randomized(int k, int groupSize) {
        return new RandomizedChoice(k, groupSize);
    }

    /** Returns {@code k}, the number of registers that one object takes. */
    int size();

    /**
     * Takes part in the choice whose cells begin at {@code at}, and returns the chosen cell, counting from zero.
     *
     * @param first the cell to visit first, counting from zero
     * @throws IllegalArgumentException if there is no cell {@code first}, or the protocol uses ids and {@code id} is
     *     not positive
     */
    int choose(CasRegisters registers, int at, int first, int id, Coin coin);

    /** Returns the chosen cell or {@link #NONE}, with reads only. There is one as soon as any caller has returned. */
    int chosen(Registers registers, int at);
}
