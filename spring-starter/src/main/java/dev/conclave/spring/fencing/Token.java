package dev.conclave.spring.fencing;

import dev.conclave.LockLostException;

/** The fencing token of a lock or of a term. Across hosts, what it stands for can be lost at any time. */
public interface Token {
    /** Throws {@link LockLostException} once that has happened. */
    long read();

    default void requireNotLost() {
        read();
    }
}
