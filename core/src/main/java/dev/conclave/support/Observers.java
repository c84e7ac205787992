package dev.conclave.support;

import dev.conclave.ConclaveObserver;
import dev.conclave.Synchronizer;
import dev.conclave.WinPath;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A member's observers as one. It keeps their failures from reaching a thread that has just been given a lock, and for
 * the same reason allocates nothing, not even a lambda.
 */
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
        for (ConclaveObserver observer : all) {
            try {
                observer.acquired(lock, path, waitNanos, previousHolderDied);
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    @Override
    public void released(String lock, long heldNanos) {
        for (ConclaveObserver observer : all) {
            try {
                observer.released(lock, heldNanos);
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    @Override
    public void timedOut(String lock) {
        for (ConclaveObserver observer : all) {
            try {
                observer.timedOut(lock);
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    @Override
    public void granted(Synchronizer kind, String name, long waitNanos, boolean previousHolderDied) {
        for (ConclaveObserver observer : all) {
            try {
                observer.granted(kind, name, waitNanos, previousHolderDied);
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    @Override
    public void givenBack(Synchronizer kind, String name, long heldNanos) {
        for (ConclaveObserver observer : all) {
            try {
                observer.givenBack(kind, name, heldNanos);
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    @Override
    public void notGranted(Synchronizer kind, String name) {
        for (ConclaveObserver observer : all) {
            try {
                observer.notGranted(kind, name);
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    @Override
    public void leadershipChanged(String election, boolean leading) {
        for (ConclaveObserver observer : all) {
            try {
                observer.leadershipChanged(election, leading);
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    private static void report(Throwable failure) {
        try {
            Log.warn("An observer failed", failure);
        } catch (Throwable unloggable) {
            // The heap is full.
        }
    }
}
