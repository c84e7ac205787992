package dev.conclave.crash;

import dev.conclave.Conclave;

/** What the objects of one kind must look like, after all that was done to them. */
interface Model {
    /** Picks something for this member to do. */
    Move next(Mortal actor);

    /** Notes that a member has crashed or closed. */
    default void gone(Conclave member) {}

    /** Once all others are gone, checks that every object can be used and freed. */
    void drain();

    static void require(boolean condition, String breach) {
        if (!condition) {
            throw new AssertionError(breach);
        }
    }
}
