package dev.conclave.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs a bean's method only while this application leads an election. Any other call is skipped, and returns {@code
 * null} or an empty {@link java.util.Optional}. By default nobody leads before the application is ready. A scheduled run
 * that falls due earlier is made up for then, unless a cron expression timed it, and any other such call is skipped with
 * a warning. On shutdown, new calls are skipped and running ones finish before the leadership is given up. {@link
 * Fencing#term} gives the method its term.
 *
 * <p>On a class it covers every method that other beans can call, inherited ones included, except those of {@code
 * Object}, init and destroy callbacks, and listeners for {@link LeadershipEvent}. On an interface it covers the methods
 * of that interface. A method's own {@code @LeaderOnly} takes precedence.
 *
 * <p>Leadership is checked when a call begins. The leader's own calls may overlap, and so may a running call and a
 * successor's after a resignation or an expired leader lease. Add {@link Exclusive} to rule out both. Across
 * hosts the term can also be lost to a time-out, and the caller then gets {@link dev.conclave.LockLostException}.
 *
 * <p>The guard is a proxy, so a call from the same object bypasses it. Start-up fails if a proxy cannot intercept the
 * method, or if it returns a primitive, a future or a reactive type.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface LeaderOnly {
    /**
     * The election's name, which may hold {@code ${...}} placeholders. The application joins it, unless a {@link
     * dev.conclave.Candidacy} bean with this qualifier stands for it. By default the unqualified candidacy decides.
     */
    String value() default "";
}
