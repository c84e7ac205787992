package dev.conclave.spring;

import org.jspecify.annotations.Nullable;

/** Turns a caller's value into text for a lock's name. */
final class LockNames {
    private LockNames() {}

    /** Refuses a value that prints its identity: equal values would get different locks, and exclude nobody. */
    static String textOf(@Nullable Object value, String source) {
        if (value == null) {
            throw new IllegalArgumentException(source + " is null, so it cannot name a lock.");
        }
        String text = value.toString();
        if (!(value instanceof String)
                && text.equals(value.getClass().getName() + "@" + Integer.toHexString(value.hashCode()))) {
            throw new IllegalArgumentException(
                    source + " is a " + value.getClass().getTypeName()
                            + ", which has no toString() of its own, so it cannot name a lock. Use its id instead.");
        }
        return text;
    }
}
