package dev.conclave.chaos;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Judges leases. A holder can be frozen past its expiry at any point, so it is judged by a deadline that its lease
 * certainly reaches: the clock before its call, plus the duration. It signs in with that, and out before it releases.
 */
record LeaseWitness(Cell first, Verdict verdict) {
    static final int LEASES = 2;
    static final int CELLS = 3 * LEASES;

    /** Read it before the call whose token is to exceed it. */
    long highestToken(int lease) {
        return first.get(LEASES + lease);
    }

    void granted(int lease, int worker, long token, long highestBefore, long deadline) {
        verdict.require(token > highestBefore, Violation.TOKEN_OUT_OF_ORDER, worker);
        first.plus(LEASES + lease).raise(token);
        grants(lease).increment();
        Cell signed = first.plus(lease);
        while (true) {
            long other = signed.get();
            long now = System.currentTimeMillis();
            if (now >= deadline) {
                return;
            }
            verdict.require(now >= other, Violation.TWO_LEASE_HOLDERS, worker);
            if (signed.compareAndSet(other, deadline)) {
                return;
            }
        }
    }

    void extended(int lease, long deadline, long newDeadline) {
        first.plus(lease).compareAndSet(deadline, newDeadline);
    }

    void releasing(int lease, long deadline) {
        first.plus(lease).compareAndSet(deadline, 0);
    }

    /** The holder's {@code extend} or {@code release} returned false. */
    void refused(int worker, long deadline) {
        verdict.require(System.currentTimeMillis() >= deadline, Violation.LIVE_LEASE_LOST, worker);
    }

    void usedAfterRelease(int worker, boolean accepted) {
        verdict.require(!accepted, Violation.ENDED_LEASE_EXTENDED, worker);
    }

    long grants() {
        return IntStream.range(0, LEASES)
                .mapToLong(lease -> grants(lease).get())
                .sum();
    }

    Stream<Progress> progress() {
        return IntStream.range(0, LEASES)
                .mapToObj(lease -> new Progress("lease " + lease + " to be granted", grants(lease)));
    }

    private Cell grants(int lease) {
        return first.plus(2 * LEASES + lease);
    }
}
