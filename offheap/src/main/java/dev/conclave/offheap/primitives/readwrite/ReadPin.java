package dev.conclave.offheap.primitives.readwrite;

import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.SharedPin;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.runtime.ReleasedFlags;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A member's pin in a stripe, and which threads read under it. The thread that pinned needs no allocation. */
final class ReadPin extends SharedPin {
    /** One thread's share. Only that thread uses it. */
    static final class Reading {
        int reentries;
        boolean observed;
        long sinceNanos;
    }

    private static final VarHandle FIRST_READS = ReleasedFlags.find(MethodHandles.lookup(), "firstReads");

    private final Reading first = new Reading();
    private final Map<Thread, Reading> joiners = new ConcurrentHashMap<>();

    /** Kept after leaving: storing a reference in an old object costs G1 a fence, and the same thread often returns. */
    private @Nullable Thread firstThread;

    /** Whether {@link #firstThread} has its share. Release writes are enough: it only has to publish that field. */
    private volatile boolean firstReads;

    ReadPin(SharedPins<ReadPin> owner, Gate<?> gate) {
        super(owner, gate);
    }

    static boolean isReadByCurrentThread(SharedPins<ReadPin> pins, Name stripe) {
        ReadPin pin = pins.shared(stripe);
        return pin != null && pin.ofCurrentThread() != null;
    }

    /** Shares the pin that the calling thread has set. */
    Reading beginAsFirst() {
        if (firstThread != Thread.currentThread()) {
            firstThread = Thread.currentThread();
        }
        FIRST_READS.setRelease(this, true);
        share();
        return first;
    }

    /** Records the share that the calling thread has joined with. */
    Reading beginAsJoiner() {
        Reading reading = new Reading();
        joiners.put(Thread.currentThread(), reading);
        return reading;
    }

    @Nullable
    Reading ofCurrentThread() {
        return firstReads && firstThread == Thread.currentThread() ? first : joiners.get(Thread.currentThread());
    }

    /** As {@link #leave}, for the calling thread's reading. */
    @SuppressWarnings("ReferenceEquality")
    void end(Reading reading, Runnable afterUnpin) {
        if (reading == first) {
            FIRST_READS.setRelease(this, false);
        } else {
            joiners.remove(Thread.currentThread());
        }
        leave(afterUnpin);
    }
}
