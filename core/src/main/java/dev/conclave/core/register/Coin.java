package dev.conclave.core.register;

/** A caller's local source of randomness. Progress depends on its fairness; safety never does. */
@FunctionalInterface
public interface Coin {
    /** Returns a uniformly chosen number from zero up to, but not including, {@code bound}. */
    int roll(int bound);

    /** Returns true or false with equal probability. */
    default boolean flip() {
        return roll(2) == 0;
    }
}
