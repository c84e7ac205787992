package dev.conclave.lock;

import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.ReusableLock;
import dev.conclave.core.register.Registers;
import dev.conclave.membership.Membership;
import dev.conclave.register.Backends;
import java.nio.ByteBuffer;

/** Takes a private lock once, so that a takeover has no class to load or initialise. */
public final class Rehearsal {
    private static volatile boolean done;

    private Rehearsal() {}

    public static void runOnce(Membership membership) {
        if (done) {
            return;
        }
        Pins pins = membership.pins();
        int slots = pins.slot() + 1;
        ReusableLock lock = new ReusableLock(slots, 1, TestAndSet.combined(slots, 1));
        Registers scratch =
                Backends.create(membership.member().backend(), ByteBuffer.allocateDirect(lock.size() * Long.BYTES));
        Hold hold = new Hold();
        hold.setOutcome(lock.contend(scratch, 0, pins, lock.pinCurrent(scratch, 0, pins), ThreadCoin.INSTANCE));
        hold.handOut();
        hold.takeBack();
        lock.release(scratch, 0, pins, 0);
        done = true;
    }
}
