package dev.conclave.offheap.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Gives release writes to a boolean field on the lock's fast path, where an {@code AtomicBoolean} is one load too many.
 */
public final class ReleasedFlags {
    private ReleasedFlags() {}

    /** Finds a field of the class that made {@code lookup}. */
    public static VarHandle find(MethodHandles.Lookup lookup, String field) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), field, boolean.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No field " + field + " in " + lookup, e);
        }
    }
}
