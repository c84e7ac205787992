package dev.conclave.benchmarks.harness;

import dev.conclave.benchmarks.report.Section;

/** One measurement, which owns one section of a page. */
public interface Suite {
    /** The name that selects it, and that marks its section. */
    String name();

    /** Measures and reports. A missed target is a result; a broken run or a lost update throws. */
    void measure(Bench bench, Section section) throws Exception;

    /** Whether its figures depend on the machine. */
    default boolean isTimed() {
        return true;
    }
}
