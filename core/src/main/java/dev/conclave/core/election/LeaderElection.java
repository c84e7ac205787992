package dev.conclave.core.election;

import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/** A one-shot election among callers with distinct ids: at most one wins, and not all lose. */
interface LeaderElection {
    int size();

    boolean elect(Registers registers, int at, int id, Coin coin);

    /** As {@link TestAndSet#clear}. It costs one read if no caller came. */
    void clear(Registers registers, int at);
}
