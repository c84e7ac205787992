package dev.conclave.benchmarks.report;

import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;

/**
 * A bound on a measurement.
 *
 * @param goal the bound in words
 * @param format how the bound and a measurement are printed
 */
public record Target(String what, String goal, DoublePredicate isMetBy, DoubleFunction<String> format) {
    public static Target atLeast(String what, double bound, DoubleFunction<String> format) {
        return new Target(what, "at least " + format.apply(bound), measured -> measured >= bound, format);
    }

    public static Target atMost(String what, double bound, DoubleFunction<String> format) {
        return new Target(what, "at most " + format.apply(bound), measured -> measured <= bound, format);
    }

    public static Target under(String what, double bound, DoubleFunction<String> format) {
        return new Target(what, "under " + format.apply(bound), measured -> measured < bound, format);
    }

    /** Judges the figure as measured, not as rounded for print. */
    String verdict(double measured) {
        if (Double.isNaN(measured)) {
            return "not measured";
        }
        return isMetBy.test(measured) ? "met" : "**missed**";
    }
}
