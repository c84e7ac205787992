package dev.conclave.spring.fencing;

import dev.conclave.Hold;
import dev.conclave.Permit;
import org.jspecify.annotations.Nullable;

/**
 * What a thread holds through the guarded methods that it is in.
 *
 * @param lock the innermost lock, if any
 * @param term the innermost term, if any
 */
public record Held(@Nullable Lock lock, @Nullable Token term) {
    public static final Held NOTHING = new Held(null, null);

    private static final ThreadLocal<Held> CURRENT = new ThreadLocal<>();

    /** One hold of a lock, or of the permit with an index. */
    public record Lock(Token token, boolean previousHolderDied, int permit) {
        public Lock(long token, boolean previousHolderDied) {
            this(() -> token, previousHolderDied, 0);
        }

        public static Lock of(Hold hold) {
            return new Lock(
                    hold::fencingToken, hold.previousHolderDied(), hold instanceof Permit permit ? permit.index() : 0);
        }
    }

    public static Held current() {
        Held held = CURRENT.get();
        return held == null ? NOTHING : held;
    }

    /** Adds a lock, a term or both to what this thread holds. Returns what it held before, to be restored. */
    public static Held enter(@Nullable Lock lock, @Nullable Token term) {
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
