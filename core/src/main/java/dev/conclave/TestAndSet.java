package dev.conclave;

/**
 * A flag that exactly one caller gets to set. If that caller dies, nobody else wins, so work that must finish needs a
 * {@link FencedLock}. The flag stays in the domain until it is {@linkplain #retire retired}.
 */
public interface TestAndSet {
    /** Returns the object's name. */
    String name();

    /**
     * Sets the flag and returns what it was: false for the one winner, and true for every other call.
     *
     * @throws DomainFullException if the domain has no room for the name
     * @throws ConclaveException if this handle has used the object, and it was retired since
     */
    boolean testAndSet();

    /**
     * Tells whether the flag is set, without setting it.
     *
     * @throws ConclaveException if this handle has used the object, and it was retired since
     */
    boolean isSet();

    /**
     * Frees the object's room, and returns false if there was no such object. Calls in progress finish on the old
     * object. Handles that have used it throw from then on, while a new handle starts a new object under the name.
     */
    boolean retire();
}
