package dev.conclave.core.explorer;

import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * One atomic step that a process is poised to take.
 *
 * @param index the register, or the number of sides of a roll
 */
public record Step(Kind kind, int index, Predicate<long[]> enabled, ToLongFunction<long[]> action) {
    /** What a step does. */
    public enum Kind {
        READ,
        WRITE,
        CAS,
        ROLL,
        ATOMIC,
        CUT_OFF
    }

    static Step of(Kind kind, int index, ToLongFunction<long[]> action) {
        return new Step(kind, index, memory -> true, action);
    }
}
