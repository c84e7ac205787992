package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.Registers;

/**
 * Algorithm 1 of Capdevielle et al. (Theorem 3). A caller fills the registers from left to right, and before each write
 * checks that those behind it still hold its value and that the next is empty.
 *
 * <p>The printed loop runs one register past the array; this one stops at its end. The first register is a doorway:
 * only callers that were inside when it was first written ever write, so any number may come later.
 */
final class InputObliviousSplitter implements ValueSplitter {
    private final int size;

    InputObliviousSplitter(int size) {
        this.size = size;
    }

    /** The least k with k² − 3k + 6 > 2n. */
    static int sizeFor(int n) {
        int k = 1;
        while (k * k - 3 * k + 6 <= 2 * n) {
            k++;
        }
        return k;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean split(Registers registers, int at, int value) {
        Range.check("The value", value, Integer.MAX_VALUE);
        for (int next = 0; next < size; next++) {
            for (int behind = 0; behind < next; behind++) {
                if (registers.read(at + behind) != value) {
                    return false;
                }
            }
            if (registers.read(at + next) != 0) {
                return false;
            }
            registers.write(at + next, value);
        }
        return true;
    }
}
