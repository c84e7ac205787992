package dev.conclave.offheap.primitives.lock;

import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.ReusableLock;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.place.Entrance;

/** Takes a private lock once, so that a takeover has no class to load or initialise. */
public final class LockWarmUp {
    private static volatile boolean done;

    private LockWarmUp() {}

    public static void runOnce(Entrance entrance, Pins pins) {
        if (done) {
            return;
        }
        int slots = pins.slot() + 1;
        ReusableLock lock = new ReusableLock(slots, 1, TestAndSet.combined(slots, 1));
        Registers scratch = entrance.scratchRegisters(lock.size());
        LockState state = new LockState();
        state.setOutcome(lock.contend(scratch, 0, pins, lock.pinCurrent(scratch, 0, pins), ThreadCoin.INSTANCE));
        state.handOut();
        state.takeBack();
        lock.release(scratch, 0, pins, 0);
        done = true;
    }
}
