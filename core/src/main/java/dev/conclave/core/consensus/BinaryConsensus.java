package dev.conclave.core.consensus;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;

/**
 * Consensus on one bit, in rounds of an adopt-commit object and a shared coin. Aspnes and Waarts give only the coin,
 * and refer to Aspnes and Herlihy for the rounds.
 *
 * <p>If a caller decides in a round, all others adopt its bit there. Then nobody holds the other bit, nobody flips, and
 * the next round is unanimous. Safety asks nothing of the coin, and only the coin uses ids.
 *
 * <p>Memory is finite, so after the last round a compare-and-swap decides. That is safe for the same reason as one more
 * round would be: if anybody has decided, all who get there bring that bit.
 */
final class BinaryConsensus {
    /** Part of the file format. A scheduler that can spoil every other round wins about once in 2^26 tries. */
    static final int DEFAULT_ROUNDS = 26;

    private static final int LAST_RESORT = 0;
    private static final int ROUNDS = 1;

    // The registers of one round. ENTERED and HELD have one flag for each bit.
    private static final int ENTERED = 0;
    private static final int PROPOSAL = 2;
    private static final int HELD = 3;
    private static final int COIN = 5;

    private final int rounds;
    private final SharedCoin sharedCoin;

    BinaryConsensus(int rounds, SharedCoin sharedCoin) {
        this.rounds = rounds;
        this.sharedCoin = sharedCoin;
    }

    int size() {
        return startOf(rounds);
    }

    /** Proposes 0 or 1, and returns the decision. A register that may be empty holds a bit plus one. */
    int propose(CasRegisters registers, int at, int id, int proposed, Coin coin) {
        int bit = proposed;
        for (int i = 0; i < rounds; i++) {
            int round = at + startOf(i);
            registers.write(round + ENTERED + bit, 1);
            long proposal = registers.read(round + PROPOSAL);
            if (proposal == 0) {
                registers.write(round + PROPOSAL, bit + 1L);
            } else {
                bit = (int) proposal - 1;
            }
            int other = 1 - bit;
            if (registers.read(round + ENTERED + other) == 0) {
                return bit;
            }
            registers.write(round + HELD + bit, 1);
            if (registers.read(round + HELD + other) != 0) {
                bit = sharedCoin.flip(registers, round + COIN, id, coin) ? 1 : 0;
            }
        }
        registers.compareAndSet(at + LAST_RESORT, 0, bit + 1L);
        return (int) registers.read(at + LAST_RESORT) - 1;
    }

    private int startOf(int round) {
        return ROUNDS + round * (COIN + sharedCoin.size());
    }
}
