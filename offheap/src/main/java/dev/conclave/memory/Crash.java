package dev.conclave.memory;

import dev.conclave.Conclave;
import dev.conclave.offheap.engine.MemoryEngine;
import java.util.Objects;

/** Lets a test see how its code handles a peer's death. */
public final class Crash {
    private Crash() {}

    /**
     * Makes a member die as its process would, at whatever step its threads have reached. Its locks go to others, who
     * see {@code previousHolderDied()}, and its leaderships pass on. Its leases last until they expire.
     *
     * <p>The member's own threads live on, so to them it has failed: {@code isLeader()} is false before anybody else can
     * lead, its listeners hear {@code revoked}, {@code unlock()} changes nothing, and other calls throw {@link
     * dev.conclave.ConclaveException}. It keeps the domain in being until it is closed. Crashing it again does nothing.
     *
     * @throws IllegalArgumentException if {@code member} is not of the engine {@code memory}
     */
    public static void of(Conclave member) {
        MemoryEngine.crash(Objects.requireNonNull(member, "member"));
    }
}
