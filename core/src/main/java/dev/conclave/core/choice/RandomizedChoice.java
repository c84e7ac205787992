package dev.conclave.core.choice;

import dev.conclave.core.register.Coin;

/**
 * The randomized protocol of Rabin, "The Choice Coordination Problem" (1980). A caller marks a cell that is smaller
 * than it has seen every other cell to be, and breaks a tie by raising the cell to a random value of the next group.
 * Cells only grow, so two marked cells would each be smaller than the other.
 *
 * <p>The paper spells out two cells and groups of two, and compares with the previous cell. With three cells that marks
 * two of them, so this compares with the least of all others. And where the paper's 256 letters can run out, 64 bits do
 * not.
 */
final class RandomizedChoice extends Ring {
    private final int groupSize;

    RandomizedChoice(int k, int groupSize) {
        super(k);
        if (groupSize < 2) {
            throw new IllegalArgumentException("The group size must be at least 2, but is " + groupSize);
        }
        this.groupSize = groupSize;
    }

    @Override
    Visitor newVisitor(int id, Coin coin) {
        long[] seen = new long[size()];
        return new Visitor() {
            @Override
            public long replacementFor(int cell, long found) {
                long least = leastExcept(seen, cell);
                if (found < least) {
                    return MARK;
                }
                return found == least ? startOfNextGroup(found) + coin.roll(groupSize) : found;
            }

            @Override
            public void visited(int cell, long left) {
                seen[cell] = left;
            }
        };
    }

    /** The groups are 1 to g, g + 1 to 2g, and so on. */
    private long startOfNextGroup(long value) {
        return (value + groupSize - 1) / groupSize * groupSize + 1;
    }

    private static long leastExcept(long[] seen, int cell) {
        long least = Long.MAX_VALUE;
        for (int other = 0; other < seen.length; other++) {
            if (other != cell) {
                least = Math.min(least, seen[other]);
            }
        }
        return least;
    }
}
