package dev.conclave.core.choice;

import dev.conclave.core.register.Coin;

/**
 * The protocol of Fischer and Rabin: Theorem 1 of Rabin, "The Choice Coordination Problem" (1980). A caller leaves its
 * id in its first cell, takes the smallest name that it meets as its own, erases larger ones, and marks the cell in
 * which it meets its name again.
 */
final class DeterministicChoice extends Ring {
    DeterministicChoice(int k) {
        super(k);
    }

    @Override
    Visitor newVisitor(int id, Coin coin) {
        if (id < 1) {
            throw new IllegalArgumentException("The id must be positive, but is " + id);
        }
        return new Visitor() {
            private long name = id;
            private boolean entered;

            @Override
            public long replacementFor(int cell, long found) {
                if (!entered) {
                    return found == 0 ? name : Math.min(name, found);
                }
                if (found == name) {
                    return MARK;
                }
                return found > name ? 0 : found;
            }

            @Override
            public void visited(int cell, long left) {
                entered = true;
                if (left != 0) {
                    name = left;
                }
            }
        };
    }
}
