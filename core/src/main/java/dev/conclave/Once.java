package dev.conclave;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Runs a task in one member while other callers wait, until it has succeeded once. If the runner throws or dies, the
 * next caller runs its own task. So a task may be begun more than once, but on one host never twice at the same time.
 * Across hosts a frozen or cut-off runner can lose its place while its task goes on, which only its token fences.
 *
 * <p>"Done" lasts until {@link #reset}, or for as long as the domain does. The engine {@code host} keeps a
 * domain in {@code /dev/shm} by default, where it ends with the next reboot.
 *
 * <p>A waiting method throws {@link CancellationException} if the thread is interrupted, which it stays, and {@link
 * IllegalStateException} if it is called from this object's own task. Otherwise it fails as those of a {@link
 * FencedLock} do.
 */
public interface Once {
    /** Returns the object's name. */
    String name();

    /**
     * Returns once the task has succeeded somewhere, and tells whether that was in this call. The task runs on the
     * calling thread, and what it throws reaches the caller.
     */
    default boolean run(Runnable task) {
        Objects.requireNonNull(task, "task");
        return run(attempt -> task.run());
    }

    /** As {@link #run(Runnable)}, for a task that wants to know whether it follows a death. */
    boolean run(Consumer<Attempt> task);

    /** As {@link #run(Runnable)}, but waits only so long for another runner. The limit does not cut a task short. */
    default Outcome tryRun(Duration timeout, Runnable task) {
        Objects.requireNonNull(task, "task");
        return tryRun(timeout, attempt -> task.run());
    }

    /** As {@link #tryRun(Duration, Runnable)}, for a task that wants to know whether it follows a death. */
    Outcome tryRun(Duration timeout, Consumer<Attempt> task);

    /** Tells, without waiting, whether a task has succeeded since the last {@link #reset}. */
    boolean isDone();

    /**
     * Waits for a running task, then forgets that any has succeeded or died, which frees the name. Tells whether one
     * had succeeded.
     */
    boolean reset();

    /** What a running task can know. */
    interface Attempt {
        /** Returns a token greater than that of every earlier attempt under this name. */
        long fencingToken();

        /** Tells whether a runner has died since the last reset, so that its work may be half done. */
        boolean previousRunnerDied();

        /** Tells whether this is still the only runner: false once the task has ended or the member has failed. */
        boolean isValid();
    }

    /** How a call with a time limit ended. */
    enum Outcome {
        /** The caller's task ran and succeeded. */
        RAN_HERE,
        /** Another task has succeeded, so the caller's did not run. */
        ALREADY_DONE,
        /** Another task was still running when the time ran out. */
        TIMED_OUT
    }
}
