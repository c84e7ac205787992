package dev.conclave.spring.fencing;

import org.jspecify.annotations.Nullable;

/**
 * What a thread holds through the guarded methods that it is in.
 *
 * @param lock the innermost lock, if any
 * @param term the innermost term, if any
 */
public record Held(@Nullable Lock lock, @Nullable Long term) {
    private static final ThreadLocal<Held> CURRENT = new ThreadLocal<>();
    private static final Held NOTHING = new Held(null, null);

    /** One hold of a lock. */
    public record Lock(long token, boolean previousHolderDied) {}

    public static Held current() {
        Held held = CURRENT.get();
        return held == null ? NOTHING : held;
    }

    /** Adds a lock, a term or both to what this thread holds. Returns what it held before, to be restored. */
    public static Held enter(@Nullable Lock lock, @Nullable Long term) {
        Held outer = current();
        CURRENT.set(new Held(lock == null ? outer.lock : lock, term == null ? outer.term : term));
        return outer;
    }

    public void restore() {
        if (isNothing()) {
            CURRENT.remove();
        } else {
            CURRENT.set(this);
        }
    }

    public boolean isNothing() {
        return lock == null && term == null;
    }
}
