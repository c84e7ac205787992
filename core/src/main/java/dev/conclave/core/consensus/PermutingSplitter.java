package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.Registers;

/**
 * Algorithm 2 of Capdevielle et al. (Theorem 4). Each value visits the registers in an order of its own. Any two values
 * visit some pair of registers in opposite orders, so one of them finds the other.
 *
 * <p>As printed, a caller gives up after finding a register empty, even when alone. Here it writes and goes on.
 */
final class PermutingSplitter implements ValueSplitter {
    private final int values;
    private final int size;

    PermutingSplitter(int values) {
        int k = 1;
        long orders = 1;
        while (orders < values) {
            k++;
            orders *= k;
        }
        this.values = values;
        this.size = k;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean split(Registers registers, int at, int value) {
        for (int register : orderOf(Range.check("The value", value, values))) {
            long found = registers.read(at + register);
            if (found == 0) {
                registers.write(at + register, value);
            } else if (found != value) {
                return false;
            }
        }
        return true;
    }

    /** A Fisher-Yates shuffle whose choices are the digits of {@code value - 1} in the factorial number system. */
    int[] orderOf(int value) {
        int[] order = new int[size];
        int digits = value - 1;
        for (int i = 0; i < size; i++) {
            int place = digits % (i + 1);
            digits /= i + 1;
            order[i] = order[place];
            order[place] = i;
        }
        return order;
    }
}
