package dev.conclave.offheap.names;

import static dev.conclave.offheap.format.TableLayout.PINS;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * A member's pin in one entry, which stays for as long as any of its threads or holds has a share in it.
 *
 * <p>The first user takes the gate and {@linkplain #tryPin pins}, checks what it must, and then {@linkplain #share
 * shares} the pin or {@linkplain #unpin takes it back}. Others {@linkplain #tryJoin join} only while the count is above
 * zero, and the one that brings it to zero unpins and leaves the gate. So whoever has a share knows that the pin has
 * stood, without a gap, since before the first user's check.
 */
public class SharedPin {
    private final SharedPins<?> owner;
    private final Gate<?> gate;
    private final Entry entry;
    private final AtomicInteger shares = new AtomicInteger();

    public SharedPin(SharedPins<?> owner, Gate<?> gate) {
        this.owner = owner;
        this.gate = gate;
        this.entry = gate.entry();
    }

    public final Entry entry() {
        return entry;
    }

    final Gate<?> gate() {
        return gate;
    }

    public final boolean isShared() {
        return shares.get() > 0;
    }

    /** Takes a share, if anybody has one. */
    public final boolean tryJoin() {
        for (int seen = shares.get(); seen > 0; seen = shares.get()) {
            if (shares.compareAndSet(seen, Math.incrementExact(seen))) {
                return true;
            }
        }
        return false;
    }

    /** Pins, unless another thread has the gate, the member has stopped or the entry may have lost its name. */
    public final boolean tryPin() {
        if (!gate.tryEnter()) {
            return false;
        }
        if (gate.isReplaced()) {
            gate.leave();
            return false;
        }
        boolean live = false;
        try {
            gate.disown();
            owner.pins.pin(owner.registers, entry.at() + PINS, SharedPins.TARGET);
            live = owner.table.isLive(entry);
            return live;
        } finally {
            if (!live) {
                unpin();
            }
        }
    }

    /** Gives the thread that has pinned the first share. */
    public final void share() {
        // A release write is enough: nobody else changes a count of zero.
        shares.setRelease(1);
    }

    /** Takes back a pin that was not shared. */
    public final void unpin() {
        try {
            erase();
        } finally {
            gate.leave();
        }
    }

    /** Gives up a share. The last to do so unpins, and runs {@code afterUnpin} while the member is still sure to be there. */
    public final void leave(Runnable afterUnpin) {
        if (shares.decrementAndGet() > 0) {
            return;
        }
        try {
            if (erase()) {
                afterUnpin.run();
            }
        } finally {
            gate.leave();
        }
    }

    private boolean erase() {
        if (owner.lifecycle.areRegistersLost()) {
            return false;
        }
        owner.pins.unpin(owner.registers, entry.at() + PINS);
        return true;
    }
}
