package dev.conclave.core.election;

/** Checks a caller's id. The snapshot takes 0 for "untouched", and Algorithm 1 is safe for n callers only. */
final class Ids {
    private Ids() {}

    static void check(int id, int n) {
        if (id < 1 || id > n) {
            throw new IllegalArgumentException("The id must be from 1 to " + n + ", but is " + id);
        }
    }
}
