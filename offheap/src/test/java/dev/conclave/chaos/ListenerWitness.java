package dev.conclave.chaos;

import java.util.concurrent.atomic.AtomicLong;

/** Judges the calls that one listener gets: they alternate, each pair has one term, and the terms increase. */
final class ListenerWitness {
    private final Verdict verdict;
    private final int worker;

    /** The term that has begun, or minus the term that has ended. */
    private final AtomicLong last = new AtomicLong();

    ListenerWitness(Verdict verdict, int worker) {
        this.verdict = verdict;
        this.worker = worker;
    }

    void elected(long term) {
        long before = last.getAndSet(term);
        verdict.require(before <= 0 && -before < term, Violation.CALLS_OUT_OF_ORDER, worker);
    }

    void revoked(long term) {
        verdict.require(last.getAndSet(-term) == term, Violation.CALLS_OUT_OF_ORDER, worker);
    }
}
