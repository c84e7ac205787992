package dev.conclave.core.explorer;

/** Unwinds a process that is not to take its next step yet. It is an error so that no code under test catches it. */
final class Suspension extends Error {
    private static final long serialVersionUID = 1L;

    final transient Step poised;

    Suspension(Step poised) {
        super(null, null, false, false);
        this.poised = poised;
    }
}
