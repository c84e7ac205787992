package dev.conclave.chaos;

/** The first violation that any process of a run has seen. Recording one needs no heap. */
@SuppressWarnings("EnumOrdinal") // Every process runs the same build.
record Verdict(Cell cell) {
    void require(boolean condition, Violation otherwise, int worker) {
        if (!condition) {
            cell.compareAndSet(0, (long) worker << Integer.SIZE | otherwise.ordinal());
        }
    }

    void check() {
        long seen = cell.get();
        if (seen != 0) {
            throw Violation.values()[(int) seen].error("seen by worker " + (seen >> Integer.SIZE));
        }
    }
}
