package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * The shared coin of Aspnes and Waarts, "Randomized Consensus in Expected O(n log² n) Operations per Processor", Figure
 * 1. Callers cast random votes until the variance of all votes passes a quorum, and then take the sign of the sum. A
 * caller's votes grow heavier as it goes, so that it reaches the quorum soon even when alone.
 *
 * <p>Departures from the printed version:
 *
 * <ul>
 *   <li>The parameters of Theorem 5.12 divide by zero at n = 1, give empty batches up to n = 8 and overflow 64 bits
 *       from n = 98. These meet its premises (23) to (25) for every n, with the weights scaled to a quorum of one.
 *   <li>A caller's variance and vote are published as two floats, so that they fit one register.
 *   <li>A caller takes over the votes under its id instead of erasing them, and looks at the quorum before its first
 *       batch. So the callers that reuse an id act as one voter, and latecomers do not move the result.
 * </ul>
 */
final class WeightedVoting implements SharedCoin {
    private static final double QUORUM = 1; // K in the paper

    private final int n;
    final double growth; // A: the variance of a caller's first t votes grows as t to this power
    final int batch; // c: votes between two looks at the quorum
    final double share; // T: votes per caller that reach the quorum if all n keep pace

    WeightedVoting(int n) {
        this.n = n;
        growth = Math.max(1, StrictMath.log(n));
        batch = Math.max(1, (int) (n / growth) - 3);
        double slack = StrictMath.pow(1 + 1 / (8 * StrictMath.log(10.0 * n)), 1 / growth) - 1;
        share = Math.ceil(Math.max(16 * n * growth, (batch + 3) / slack));
    }

    @Override
    public int size() {
        return n;
    }

    @Override
    public boolean flip(Registers registers, int at, int id, Coin coin) {
        int mine = at + Range.check("The id", id, n) - 1;
        long inherited = registers.read(mine);
        double variance = varianceOf(inherited);
        double vote = voteOf(inherited);
        int cast = votesBehind(variance);
        while (totalVariance(registers, at) <= QUORUM) {
            for (int i = 0; i < batch; i++) {
                cast++;
                double weight = weight(cast);
                variance += weight * weight;
                vote += coin.flip() ? weight : -weight;
                registers.write(mine, pack(variance, vote));
            }
        }
        return totalVote(registers, at) > 0;
    }

    private double weight(int t) {
        return Math.sqrt(growth / (n * share)) * StrictMath.pow(t / share, (growth - 1) / 2);
    }

    /** Inverts the sum of squared weights, which is close to (t / T)^A / n. */
    private int votesBehind(double variance) {
        return (int) (share * StrictMath.pow(n * variance, 1 / growth));
    }

    private double totalVariance(Registers registers, int at) {
        double total = 0;
        for (int i = 0; i < n; i++) {
            total += varianceOf(registers.read(at + i));
        }
        return total;
    }

    private double totalVote(Registers registers, int at) {
        double total = 0;
        for (int i = 0; i < n; i++) {
            total += voteOf(registers.read(at + i));
        }
        return total;
    }

    private static long pack(double variance, double vote) {
        return (long) Float.floatToRawIntBits((float) variance) << Integer.SIZE
                | Integer.toUnsignedLong(Float.floatToRawIntBits((float) vote));
    }

    static float varianceOf(long register) {
        return Float.intBitsToFloat((int) (register >>> Integer.SIZE));
    }

    static float voteOf(long register) {
        return Float.intBitsToFloat((int) register);
    }
}
