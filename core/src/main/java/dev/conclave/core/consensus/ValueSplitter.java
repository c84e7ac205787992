package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.Registers;

/**
 * The value splitter of Capdevielle, Johnen, Kuznetsov and Milani, "Complexité du consensus anonyme en
 * l'absence de concurrence" (2016), Definition 2. All callers that pass have the same value, and a caller that finishes
 * before any other starts passes. Callers need no ids.
 */
public interface ValueSplitter {
    /**
     * Returns Algorithm 1, for any positive values and at most {@code n} callers at a time. It takes O(√n) registers.
     *
     * @throws IllegalArgumentException unless {@code n} is from 1 to 4096
     */
    static ValueSplitter inputOblivious(int n) {
        return new InputObliviousSplitter(InputObliviousSplitter.sizeFor(Range.callers(n)));
    }

    /**
     * Returns Algorithm 2, for the values from 1 to {@code m} and any number of callers. It takes O(log m / log log m)
     * registers.
     *
     * @throws IllegalArgumentException if {@code m} is less than one
     */
    static ValueSplitter permuting(int m) {
        return new PermutingSplitter(Range.check("The number of values", m, Integer.MAX_VALUE));
    }

    /** Returns the number of registers that one splitter takes. A caller that runs alone writes each of them once. */
    int size();

    /**
     * Tells whether {@code value} passes the splitter that begins at {@code at}.
     *
     * @throws IllegalArgumentException if {@code value} is out of range
     */
    boolean split(Registers registers, int at, int value);
}
