package dev.conclave.offheap.runtime;

import java.lang.invoke.MethodHandles;

/**
 * Initialises classes ahead of need. An initialiser that meets a full heap or a lack of descriptors leaves its class
 * unusable for good, so none may be left for a takeover to run.
 */
public final class Classes {
    private Classes() {}

    public static void initialize(MethodHandles.Lookup caller, Class<?>... types) {
        for (Class<?> type : types) {
            try {
                caller.ensureInitialized(type);
            } catch (IllegalAccessException e) {
                throw new LinkageError("Cannot reach " + type, e);
            }
        }
    }
}
