package dev.conclave.spring;

import dev.conclave.spring.fencing.Held;
import dev.conclave.spring.fencing.Token;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@link Fencing} answer in a test that has no guards. It takes no lock, and reaches only the calling thread.
 *
 * <pre>{@code
 * Ticket ticket = FencingStub.holding(42).call(() -> seats.sell(7, "guest"));
 * }</pre>
 */
public final class FencingStub {
    private final Held.@Nullable Lock lock;
    private final @Nullable Token term;

    private FencingStub(Held.@Nullable Lock lock, @Nullable Token term) {
        this.lock = lock;
        this.term = term;
    }

    /** Stands for an {@link Exclusive} method whose lock has this token. */
    public static FencingStub holding(long token) {
        return new FencingStub(new Held.Lock(token, false), null);
    }

    /** As {@link #holding}, but the lock's previous holder died. */
    public static FencingStub recovering(long token) {
        return new FencingStub(new Held.Lock(token, true), null);
    }

    /** Stands for a {@link LeaderOnly} method in this term. */
    public static FencingStub leading(long term) {
        return new FencingStub(null, () -> term);
    }

    /** Returns a stub that also stands for a {@link LeaderOnly} method in this term. */
    public FencingStub andLeading(long term) {
        return new FencingStub(lock, () -> term);
    }

    /** Returns a stub whose {@link Exclusive} method has the permit with this index, in place of 0. */
    public FencingStub withPermit(int index) {
        if (lock == null) {
            throw new IllegalStateException("A permit has a token, so begin with holding() or recovering().");
        }
        return new FencingStub(new Held.Lock(lock.token(), lock.previousHolderDied(), index), term);
    }

    /** Runs code under this stub, and returns its result. */
    public <T extends @Nullable Object, E extends Exception> T call(Call<T, E> code) throws E {
        Held outer = Held.enter(lock, term);
        try {
            return code.call();
        } finally {
            outer.restore();
        }
    }

    /** Runs code under this stub. */
    public <E extends Exception> void run(Action<E> code) throws E {
        call(() -> {
            code.run();
            return true;
        });
    }

    /**
     * Code with a result.
     *
     * @param <T> its result
     * @param <E> what it throws
     */
    @FunctionalInterface
    public interface Call<T extends @Nullable Object, E extends Exception> {
        /** Runs the code. */
        T call() throws E;
    }

    /**
     * Code without a result.
     *
     * @param <E> what it throws
     */
    @FunctionalInterface
    public interface Action<E extends Exception> {
        /** Runs the code. */
        void run() throws E;
    }
}
