package dev.conclave.lock;

import dev.conclave.ConclaveObserver;
import dev.conclave.WinPath;
import dev.conclave.text.Log;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A member's observers as one. It keeps their failures from reaching a thread that has just been given a lock. */
public final class Observers implements ConclaveObserver {
    private volatile ConclaveObserver[] all = {};

    public synchronized void add(ConclaveObserver observer) {
        all = Stream.concat(Arrays.stream(all), Stream.of(Objects.requireNonNull(observer, "observer")))
                .toArray(ConclaveObserver[]::new);
    }

    public synchronized void remove(ConclaveObserver observer) {
        all = Arrays.stream(all).filter(known -> !observer.equals(known)).toArray(ConclaveObserver[]::new);
    }

    public boolean isEmpty() {
        return all.length == 0;
    }

    @Override
    public void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {
        tell(observer -> observer.acquired(lock, path, waitNanos, previousHolderDied));
    }

    @Override
    public void released(String lock, long heldNanos) {
        tell(observer -> observer.released(lock, heldNanos));
    }

    @Override
    public void timedOut(String lock) {
        tell(observer -> observer.timedOut(lock));
    }

    @Override
    public void leadershipChanged(String election, boolean leading) {
        tell(observer -> observer.leadershipChanged(election, leading));
    }

    private void tell(Consumer<ConclaveObserver> event) {
        for (ConclaveObserver observer : all) {
            try {
                event.accept(observer);
            } catch (RuntimeException | Error e) {
                Log.LOGGER.warn("An observer failed", e);
            }
        }
    }
}
