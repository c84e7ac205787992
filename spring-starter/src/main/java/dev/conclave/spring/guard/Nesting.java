package dev.conclave.spring.guard;

import dev.conclave.spring.fencing.Held;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The guarded calls that some code runs within, so that a call does not wait for its own caller. */
record Nesting(List<Call> calls) {
    static final Nesting NONE = new Nesting(List.of());

    private static final ThreadLocal<Nesting> CURRENT = new ThreadLocal<>();

    /** A call that has its lock. */
    static final class Call {
        private final NamedLock lock;
        private final Held.Lock held;
        private final @Nullable Thread thread;
        private volatile boolean ended;

        /** The thread is null unless the call ends on it, by returning. */
        Call(NamedLock lock, Held.Lock held, @Nullable Thread thread) {
            this.lock = lock;
            this.held = held;
            this.thread = thread;
        }

        Held.Lock held() {
            return held;
        }

        /** Only then is this call sure to outlast a nested one, and to stand still meanwhile. */
        boolean canBeReentered() {
            return Thread.currentThread().equals(thread);
        }

        void end() {
            ended = true;
        }
    }

    static Nesting current() {
        Nesting current = CURRENT.get();
        return current == null ? NONE : current;
    }

    /** Makes this the thread's nesting. Returns the one before, to be installed again. */
    Nesting install() {
        Nesting before = current();
        if (calls.isEmpty()) {
            CURRENT.remove();
        } else {
            CURRENT.set(this);
        }
        return before;
    }

    /** Leaves out the calls that have ended, so that a chain of calls that start each other does not grow. */
    Nesting and(List<Call> more) {
        return new Nesting(Stream.concat(calls.stream(), more.stream())
                .filter(call -> !call.ended)
                .distinct()
                .toList());
    }

    @Nullable
    Call holderOf(NamedLock lock) {
        for (Call call : calls) {
            if (!call.ended && call.lock.equals(lock)) {
                return call;
            }
        }
        return null;
    }
}
