package dev.conclave.core.election;

import org.jspecify.annotations.Nullable;

/** One caller's access to an array that can be read whole, atomically. */
interface Snapshot {
    void update(int component, int value);

    /** Returns the array as it was at one moment during the call, or null if another caller interfered. */
    int @Nullable [] tryScan();
}
