package dev.conclave.chaos;

/** A count that must rise above the value it had when this was created, and what that would show. */
record Progress(String what, Cell count, long before) {
    Progress(String what, Cell count) {
        this(what, count, count.get());
    }

    boolean isMade() {
        return count.get() > before;
    }
}
