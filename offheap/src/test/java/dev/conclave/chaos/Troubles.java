package dev.conclave.chaos;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.WinPath;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Makes a {@link Trouble} inside a worker. */
final class Troubles implements ConclaveObserver {
    /** Longer than a member's idle threads linger, so that their ending meets the full heap too. */
    private static final long FULL_HEAP_NANOS = MILLISECONDS.toNanos(1300);

    private static final int NEW_CANDIDACIES = 8;

    private enum Thrower {
        LISTENER,
        OBSERVER_OF_LOCKS,
        OBSERVER_OF_ELECTIONS;

        String message() {
            return "Thrown on purpose by the " + this;
        }
    }

    private final Appender log;
    private final Cell terms;
    private volatile Thrower thrower;
    private volatile boolean newCandidacies;
    private volatile boolean filledTheHeap;
    private volatile Object[] ballast;

    Troubles(Appender log, Cell terms) {
        this.log = log;
        this.terms = terms;
    }

    void make(Trouble trouble, Conclave conclave) {
        switch (trouble) {
            case FULL_HEAP -> fillTheHeap();
            case BLOCKED_LOG -> log.blockOrUnblock();
            case CHECKED_EXCEPTIONS -> throwUntilLogged(conclave);
            case NEW_CANDIDACIES -> replaceCandidacies();
            case SURVIVING_CHILD -> runOutOfMemoryOnce();
        }
    }

    boolean hasFilledTheHeap() {
        return filledTheHeap;
    }

    boolean wantsNewCandidacies() {
        return newCandidacies;
    }

    /** Keeps a call apart from a full heap, in which the JDK's futures and their timer lose completions. */
    synchronized <T> T withRoomOnTheHeap(Supplier<T> call) {
        return call.get();
    }

    /** It goes on filling, since other threads' objects become garbage. */
    private synchronized void fillTheHeap() {
        filledTheHeap = true;
        long start = System.nanoTime();
        for (int size = 1 << 16; size > 1; size /= 16) {
            fillWith(size);
            start = System.nanoTime();
        }
        while (System.nanoTime() - start < FULL_HEAP_NANOS) {
            fillWith(1);
        }
        ballast = null;
    }

    private void fillWith(int size) {
        try {
            while (true) {
                Object[] link = new Object[size];
                link[0] = ballast;
                ballast = link;
            }
        } catch (OutOfMemoryError full) {
            // As intended.
        }
    }

    private void runOutOfMemoryOnce() {
        try {
            ballast = new Object[1 << 28];
        } catch (OutOfMemoryError tooLarge) {
            // The JVM has run its command for this error by now.
        }
    }

    private void replaceCandidacies() {
        newCandidacies = true;
        long last = terms.get() + NEW_CANDIDACIES;
        while (terms.get() < last) {
            LockSupport.parkNanos(1_000_000);
        }
        newCandidacies = false;
    }

    /** The observer stays, so that later faults meet an observed member. */
    private void throwUntilLogged(Conclave conclave) {
        conclave.removeObserver(this);
        conclave.addObserver(this);
        for (Thrower next : Thrower.values()) {
            thrower = next;
            log.await(next.message());
        }
        thrower = null;
    }

    void inListener() {
        throwIfItIsTheTurnOf(Thrower.LISTENER);
    }

    @Override
    public void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {
        throwIfItIsTheTurnOf(Thrower.OBSERVER_OF_LOCKS);
    }

    @Override
    public void released(String lock, long heldNanos) {
        throwIfItIsTheTurnOf(Thrower.OBSERVER_OF_LOCKS);
    }

    @Override
    public void timedOut(String lock) {
        throwIfItIsTheTurnOf(Thrower.OBSERVER_OF_LOCKS);
    }

    @Override
    public void leadershipChanged(String election, boolean leading) {
        throwIfItIsTheTurnOf(Thrower.OBSERVER_OF_ELECTIONS);
    }

    private void throwIfItIsTheTurnOf(Thrower caller) {
        if (thrower == caller) {
            Troubles.<RuntimeException>throwUnchecked(new IOException(caller.message()));
        }
    }

    /** Throws a checked exception past the compiler, as Kotlin code can. */
    @SuppressWarnings("unchecked")
    private static <T extends Exception> void throwUnchecked(Exception exception) throws T {
        throw (T) exception;
    }
}
