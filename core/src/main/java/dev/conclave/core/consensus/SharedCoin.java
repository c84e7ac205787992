package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * A one-shot weak shared coin. For each side there is a constant probability, whatever the schedule, that all callers
 * see that side. Otherwise they may see different sides.
 *
 * <p>Callers have ids from 1 to {@code n}, under the rules of {@link Agreement}.
 */
public interface SharedCoin {
    /**
     * Returns the coin of Aspnes and Waarts. It takes {@code n} registers, and each caller O(n log² n) steps.
     *
     * @throws IllegalArgumentException unless {@code n} is from 1 to 4096
     */
    static SharedCoin weighted(int n) {
        return new WeightedVoting(Range.callers(n));
    }

    /** Returns the number of registers that one coin takes. */
    int size();

    /**
     * Returns the side that this caller sees of the coin that begins at {@code at}.
     *
     * @throws IllegalArgumentException if {@code id} is out of range
     */
    boolean flip(Registers registers, int at, int id, Coin coin);
}
