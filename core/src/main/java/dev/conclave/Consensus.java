package dev.conclave;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * A value that is decided once. Every proposer gets the same value, which is one that some proposer offered, perhaps
 * one that has died since. No proposer waits for another. The decision stays in the domain until it is
 * {@linkplain #retire retired}.
 *
 * <p>The first proposal fixes the object's type and algorithm. A proposal that differs in either, and a read of the
 * other type, throw {@link ConclaveException}. So does a handle that has used the object, once it is retired.
 */
public interface Consensus {
    /** How proposers agree. */
    enum Algorithm {
        /** Reads and writes when a proposer runs alone, and one compare-and-swap under contention. */
        SOLO_FAST,
        /** Reads, writes and a shared coin. An object takes about six times the room of a solo-fast one. */
        RANDOMIZED
    }

    /** Returns the object's name. */
    String name();

    /**
     * Proposes a text, and returns the decision.
     *
     * @throws IllegalArgumentException if {@code value} is malformed or longer than 256 bytes in UTF-8
     * @throws DomainFullException if the domain has no room for another consensus object
     */
    String propose(String value);

    /**
     * Proposes a number, and returns the decision.
     *
     * @throws DomainFullException if the domain has no room for another consensus object
     */
    long propose(long value);

    /** Returns the decided text without proposing. It is present once any proposal has returned. */
    Optional<String> decidedString();

    /** Returns the decided number without proposing. It is present once any proposal has returned. */
    OptionalLong decidedLong();

    /**
     * Frees the object's room, and returns false if there was no such object. Calls in progress finish on the old
     * object. Handles that have used it throw from then on, while a new handle starts a new object under the name.
     */
    boolean retire();
}
