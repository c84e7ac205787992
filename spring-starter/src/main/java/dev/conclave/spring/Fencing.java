package dev.conclave.spring;

import dev.conclave.FencedLock;
import org.aopalliance.intercept.Joinpoint;
import org.jspecify.annotations.Nullable;

/** Tells an {@link Exclusive} or {@link LeaderOnly} method, and the code that it calls on its thread, what it holds. */
public final class Fencing {
    private record Held(@Nullable FencedLock lock, @Nullable Long term) {}

    private static final ThreadLocal<Held> HELD = new ThreadLocal<>();

    private Fencing() {}

    /**
     * Returns the {@linkplain FencedLock#fencingToken fencing token} of the innermost {@link Exclusive} method's lock.
     *
     * @throws IllegalStateException if this thread is in no such method
     */
    public static long token() {
        return lock().fencingToken();
    }

    /**
     * Tells whether the previous holder of the innermost {@link Exclusive} method's lock died without unlocking.
     *
     * @throws IllegalStateException if this thread is in no such method
     */
    public static boolean previousHolderDied() {
        return lock().previousHolderDied();
    }

    /**
     * Returns the term in which the innermost {@link LeaderOnly} method began. It serves as a fencing token.
     *
     * @throws IllegalStateException if this thread is in no such method
     */
    public static long term() {
        Held held = HELD.get();
        if (held == null || held.term() == null) {
            throw notInside("@LeaderOnly");
        }
        return held.term();
    }

    static boolean isInGuardedMethod() {
        return HELD.get() != null;
    }

    /** Proceeds with a lock, a term or both. What the call lacks, it inherits from the guarded methods around it. */
    static @Nullable Object proceed(Joinpoint call, @Nullable FencedLock lock, @Nullable Long term) throws Throwable {
        Held outer = HELD.get();
        HELD.set(
                outer == null
                        ? new Held(lock, term)
                        : new Held(lock == null ? outer.lock() : lock, term == null ? outer.term() : term));
        try {
            return call.proceed();
        } finally {
            if (outer == null) {
                HELD.remove();
            } else {
                HELD.set(outer);
            }
        }
    }

    private static FencedLock lock() {
        Held held = HELD.get();
        if (held == null || held.lock() == null) {
            throw notInside("@Exclusive");
        }
        return held.lock();
    }

    private static IllegalStateException notInside(String annotation) {
        return new IllegalStateException("This thread is in no " + annotation + " method. The annotation acts on calls"
                + " from other beans, not from the same object, and not when conclave.enabled is false.");
    }
}
