package dev.conclave.core.choice;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * The walk round the cells that both of Rabin's protocols take.
 *
 * <p>In the paper a visit is one atomic read-modify-write. Here it is a read and, if the cell is to change, a
 * compare-and-swap; when that fails the visit has not happened and starts again.
 */
abstract class Ring implements ChoiceCoordination {
    /** One caller's rule and memory. */
    interface Visitor {
        /** Returns what the visit should leave in the cell. It must remember nothing, as the visit may start again. */
        long replacementFor(int cell, long found);

        /** Remembers a visit that took place. */
        void visited(int cell, long left);
    }

    private final int k;

    Ring(int k) {
        if (k < 1) {
            throw new IllegalArgumentException("There must be at least one alternative, but there are " + k);
        }
        this.k = k;
    }

    abstract Visitor newVisitor(int id, Coin coin);

    @Override
    public final int size() {
        return k;
    }

    @Override
    public final int choose(CasRegisters registers, int at, int first, int id, Coin coin) {
        if (first < 0 || first >= k) {
            throw new IllegalArgumentException("The first cell must be from 0 to " + (k - 1) + ", but is " + first);
        }
        Visitor visitor = newVisitor(id, coin);
        int cell = first;
        while (true) {
            long found = registers.read(at + cell);
            long left = found == MARK ? MARK : visitor.replacementFor(cell, found);
            if (left == found || registers.compareAndSet(at + cell, found, left)) {
                if (left == MARK) {
                    return cell;
                }
                visitor.visited(cell, left);
                cell = (cell + 1) % k;
            }
        }
    }

    @Override
    public final int chosen(Registers registers, int at) {
        for (int cell = 0; cell < k; cell++) {
            if (registers.read(at + cell) == MARK) {
                return cell;
            }
        }
        return NONE;
    }
}
