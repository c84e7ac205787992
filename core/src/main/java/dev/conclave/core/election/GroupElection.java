package dev.conclave.core.election;

import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * The group election of Giakkoupis and Woelfel, "On the Time and Space Complexity of Randomized Test-and-Set" (2012).
 * It elects at least one of k callers, and O(log k) in expectation: each draws a geometric rank, and stays unless it
 * sees the next rank taken.
 */
final class GroupElection {
    private static final int FLAG = 0;

    private final int topRank;

    GroupElection(int n) {
        topRank = Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(n - 1));
    }

    /** The flag, then R[1..topRank + 1]. */
    int size() {
        return topRank + 2;
    }

    boolean elect(Registers registers, int at, Coin coin) {
        if (wasEntered(registers, at)) {
            return false;
        }
        registers.write(at + FLAG, 1);
        int rank = 1;
        while (rank < topRank && !coin.flip()) {
            rank++;
        }
        registers.write(at + rank, 1);
        return registers.read(at + rank + 1) == 0;
    }

    boolean wasEntered(Registers registers, int at) {
        return registers.read(at + FLAG) != 0;
    }
}
