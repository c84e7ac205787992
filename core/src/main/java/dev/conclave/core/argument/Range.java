package dev.conclave.core.argument;

/**
 * Checks of arguments that count from one. A stray id or value would land in another object's registers. A test-and-set
 * needs the check too: its snapshot takes 0 for "untouched", and its Algorithm 1 is safe for n callers only.
 */
public final class Range {
    private static final int MAX_CALLERS = 4096;

    private Range() {}

    public static int callers(int n) {
        return check("The number of callers", n, MAX_CALLERS);
    }

    public static int check(String what, int actual, int max) {
        if (actual < 1 || actual > max) {
            throw new IllegalArgumentException(what + " must be from 1 to " + max + ", but is " + actual);
        }
        return actual;
    }
}
