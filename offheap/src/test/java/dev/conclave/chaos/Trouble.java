package dev.conclave.chaos;

/** What a worker's own code or JVM does to its member, on the injector's order. */
enum Trouble {
    /** The heap is full for a moment, while all threads go on calling. */
    FULL_HEAP,
    /** Every thread that writes to the log blocks, until the order is given again. */
    BLOCKED_LOG,
    /** The listener and an observer throw checked exceptions, until the log has shown one of each. */
    CHECKED_EXCEPTIONS,
    /** For some terms the worker does not resign, but closes its candidacy and joins again with the same listener. */
    NEW_CANDIDACIES,
    /** The JVM starts a child that inherits its descriptors and outlives it. */
    SURVIVING_CHILD
}
