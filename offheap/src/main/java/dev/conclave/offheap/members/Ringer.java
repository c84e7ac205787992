package dev.conclave.offheap.members;

/** Wakes a peer's waiting thread. */
public interface Ringer {
    /** It wakes the thread at the peer's doorbell, or else all that the peer's agent thread looks after. */
    void ring(int slot, boolean atDoorbell);
}
