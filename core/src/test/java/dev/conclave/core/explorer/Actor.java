package dev.conclave.core.explorer;

import dev.conclave.core.explorer.Step.Kind;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** A process's view of the explorer: its registers and its coin. Each call on them is one step. */
public abstract class Actor implements CasRegisters, Coin {
    private final int index;
    private final long[] history;
    private final int historyLength;
    private int replayed;

    Actor(int index, long[] history, int historyLength) {
        this.index = index;
        this.history = history;
        this.historyLength = historyLength;
    }

    /** Takes a step beyond the recorded history, or suspends the process. */
    abstract long take(Step step);

    /** Names this point in the process's history. */
    Object mark() {
        return this;
    }

    /** Declares that the process remembers nothing since {@code mark} except {@code state}. */
    void forgetSince(Object mark, Object state) {}

    public final int index() {
        return index;
    }

    final int position() {
        return replayed;
    }

    private boolean isReplaying() {
        return replayed < historyLength;
    }

    @Override
    public final long read(int at) {
        return isReplaying() ? history[replayed++] : take(Step.of(Kind.READ, at, memory -> memory[at]));
    }

    @Override
    public final void write(int at, long value) {
        if (isReplaying()) {
            replayed++;
            return;
        }
        take(Step.of(Kind.WRITE, at, memory -> {
            memory[at] = value;
            return 0;
        }));
    }

    @Override
    public final boolean compareAndSet(int at, long expected, long value) {
        if (isReplaying()) {
            return history[replayed++] != 0;
        }
        return 0
                != take(Step.of(Kind.CAS, at, memory -> {
                    if (memory[at] != expected) {
                        return 0;
                    }
                    memory[at] = value;
                    return 1;
                }));
    }

    @Override
    public final int roll(int bound) {
        return (int) (isReplaying() ? history[replayed++] : take(Step.of(Kind.ROLL, bound, memory -> 0)));
    }

    /** Takes any action on the registers as one step. It is meant for a test's bookkeeping, and may throw. */
    public final long atomically(ToLongFunction<long[]> action) {
        return when(memory -> true, action);
    }

    /** Keeps the exhaustive search from following this process any further. */
    public final void cutOff() {
        take(Step.of(Kind.CUT_OFF, 0, memory -> {
            throw new IllegalStateException("Only the exhaustive search can cut a process off");
        }));
    }

    /** Blocks until a condition holds, then takes an action in the same step. */
    public final long when(Predicate<long[]> condition, ToLongFunction<long[]> action) {
        return isReplaying() ? history[replayed++] : take(new Step(Kind.ATOMIC, 0, condition, action));
    }

    /**
     * Runs an operation that leaves no local trace but its result. The exhaustive search then merges all the ways to
     * that result.
     */
    public final long summarize(LongSupplier operation) {
        Object start = mark();
        long result = operation.getAsLong();
        forgetSince(start, new Summary(true, result));
        return result;
    }

    /**
     * Runs a loop whose whole local state is a value with {@code equals}. The exhaustive search then recognises a
     * repeated state, and so covers runs of any length.
     */
    public final <S> S loop(S initial, Predicate<S> done, UnaryOperator<S> body) {
        Object start = mark();
        S state = initial;
        while (!done.test(state)) {
            state = body.apply(state);
            forgetSince(start, new Summary(false, state));
        }
        return state;
    }

    private record Summary(boolean complete, Object state) {}
}
