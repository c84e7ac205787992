package dev.conclave.offheap.primitives.hold;

import dev.conclave.ConclaveObserver;
import dev.conclave.Synchronizer;

/** Tells observers what became of a claim. That runs their code, so it is kept apart from the claim's steps. */
public interface Events {
    void granted(long waitNanos, boolean previousHolderDied);

    void released(long heldNanos);

    void timedOut();

    /** The events of anything but a plain lock. */
    record Of(ConclaveObserver observer, Synchronizer kind, String name) implements Events {
        @Override
        public void granted(long waitNanos, boolean previousHolderDied) {
            observer.granted(kind, name, waitNanos, previousHolderDied);
        }

        @Override
        public void released(long heldNanos) {
            observer.givenBack(kind, name, heldNanos);
        }

        @Override
        public void timedOut() {
            observer.notGranted(kind, name);
        }
    }
}
