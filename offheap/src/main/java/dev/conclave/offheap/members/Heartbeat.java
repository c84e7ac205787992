package dev.conclave.offheap.members;

import dev.conclave.offheap.place.Presence;
import java.io.IOException;

/** Shows that a member runs, and fails it once it can no longer be sure that others see it. */
public final class Heartbeat {
    private final Presence presence;
    private final Slots slots;
    private final Lifecycle lifecycle;
    private final Identity me;

    private long beats;

    public Heartbeat(Presence presence, Slots slots, Lifecycle lifecycle, Identity me) {
        this.presence = presence;
        this.slots = slots;
        this.lifecycle = lifecycle;
        this.me = me;
    }

    /** Renews the signs of life, checks the place and beats. One thread at a time may call it. */
    public void beat() throws IOException {
        presence.renew();
        if (lifecycle.areRegistersLost() || !areRegistersOurs()) {
            presence.keepJoinersOut();
            lifecycle.failWithRegistersLost("its register file was truncated or overwritten");
            return;
        }
        String loss = presence.loss();
        if (loss != null) {
            lifecycle.fail(loss);
            return;
        }
        // Counted second: an error in between must not look like a heartbeat that went back.
        slots.setHeartbeat(me.slot(), beats + 1);
        beats++;
    }

    /** A heartbeat that went back shows that an older copy was written over the file. */
    private boolean areRegistersOurs() throws IOException {
        return presence.areRegistersWhole() && slots.isPresent(me.id()) && slots.heartbeat(me.slot()) == beats;
    }
}
