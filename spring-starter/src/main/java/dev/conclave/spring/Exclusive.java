package dev.conclave.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs a bean's method under a {@link dev.conclave.FencedLock}. A transaction that the method starts with
 * {@code @Transactional} commits inside the lock. {@link Fencing#token} gives the method its fencing token.
 *
 * <p>A method that returns a {@link java.util.concurrent.CompletionStage}, a {@code CompletableFuture}, a {@code Mono}
 * or a {@code Flux} never makes its caller wait. It is called on a background thread once the lock is held, which for a
 * publisher is once for each subscription. The lock is held until the method's own stage completes, or until the
 * publisher ends or is cancelled. Such a method is not reentrant: a nested call on its name fails at once.
 *
 * <p>Across hosts the lock can be lost while the method runs. The caller then gets {@link dev.conclave.LockLostException}
 * in place of the result, or as a suppressed exception of the method's own. A publisher is cancelled.
 *
 * <p>The guard is a proxy, so a call from the same object bypasses it. Start-up fails if a proxy cannot intercept the
 * method, or if it returns any other future or reactive type.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Exclusive {
    /**
     * The lock's name, such as {@code "order-#{#id}"}. Each {@code #{...}} is an expression over the arguments, which go
     * by their names or as {@code #p0}, {@code #p1} and so on. Its result is used as text and never evaluated. A call
     * throws {@link IllegalArgumentException} if the result is null, or if it is or prints an object with no
     * {@code toString} of its own, or a collection or map that is neither a list nor sorted. Calls exclude each
     * other only if their text is the same. {@code ${...}} placeholders are resolved once, at start-up.
     *
     * <p>The default is the full name of the class that declares the annotated method, a dot, and the method's name.
     */
    String value() default "";

    /**
     * How many calls may run at once, in all copies. Above 1, each holds a permit of the {@link
     * dev.conclave.FencedSemaphore} of this name, and not the lock. {@link Fencing#permit} gives its index.
     */
    int permits() default 1;

    /**
     * How long to wait for the lock, with a unit, such as {@code "500ms"}, or a {@code ${...}} placeholder. By default a
     * method that {@linkplain OnTimeout#SKIP skips} does not wait, and any other waits for as long as it takes.
     */
    String waitFor() default "";

    /** What a call does when it has waited in vain. */
    OnTimeout onTimeout() default OnTimeout.THROW;

    /** What a call does when it has waited in vain. */
    enum OnTimeout {
        /** Throws {@link LockNotAcquiredException}. */
        THROW,
        /**
         * Returns {@code null}, an empty {@link java.util.Optional}, a stage of either, or an empty publisher. The method
         * must not return a primitive.
         */
        SKIP
    }
}
