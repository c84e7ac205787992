package dev.conclave.chaos;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;

/**
 * The judge: a file apart from the domain's, in which holders and leaders sign in and out with atomic swaps. Whoever
 * signs in over another's name has found a second holder, unless the injector had declared that one killed.
 *
 * <p>Workers are numbered from one, and a number is never used again.
 */
public final class Witness {
    static final int LOCKS = 32;
    static final int PERMITS = 2;
    static final int MAX_WORKERS = 8192;

    /** The write lock and each permit are judged as further locks, with these numbers. */
    static final int WRITER = LOCKS;

    static final int FIRST_PERMIT = WRITER + 1;

    private static final int SEATS = FIRST_PERMIT + PERMITS;

    private static final int NOBODY = 0;

    /** A lock or the leadership: who has it, its latest token, and how many kills were over when it was last taken. */
    private record Seat(Cell occupant, Cell token, Cell killsOver) {
        static final int CELLS = 3;

        Seat(Cell first) {
            this(first, first.plus(1), first.plus(2));
        }
    }

    private final Verdict verdict;
    private final LeaseWitness leases;
    private final AgreementWitness agreements;
    private final SynchronizerWitness synchronizers;
    private final Cell killsBegun;
    private final Cell killsOver;
    private final Cell terms;
    private final Cell recoveries;
    private final Cell killed;
    private final Seat leadership;
    private final Seat[] locks = new Seat[SEATS];

    public Witness(Path directory) throws IOException {
        Cell first = Cell.map(
                directory.resolve("witness"),
                5
                        + LeaseWitness.CELLS
                        + AgreementWitness.CELLS
                        + MAX_WORKERS
                        + (1 + SEATS) * Seat.CELLS
                        + SynchronizerWitness.CELLS);
        verdict = new Verdict(first);
        killsBegun = first.plus(1);
        killsOver = first.plus(2);
        terms = first.plus(3);
        recoveries = first.plus(4);
        leases = new LeaseWitness(first.plus(5), verdict);
        agreements = new AgreementWitness(first.plus(5 + LeaseWitness.CELLS), verdict);
        killed = first.plus(5 + LeaseWitness.CELLS + AgreementWitness.CELLS);
        leadership = new Seat(killed.plus(MAX_WORKERS));
        for (int lock = 0; lock < SEATS; lock++) {
            locks[lock] = new Seat(leadership.occupant.plus((1 + lock) * Seat.CELLS));
        }
        synchronizers = new SynchronizerWitness(
                leadership.occupant.plus((1 + SEATS) * Seat.CELLS),
                verdict,
                this::isKilled,
                () -> killsBegun.get() != killsOver.get());
    }

    public void acquired(int lock, int worker, long token, boolean previousHolderDied) {
        Seat seat = locks[lock];
        long previous = seat.occupant.swap(worker);
        verdict.require(previous == NOBODY || isKilled(previous), Violation.TWO_HOLDERS, worker);
        verdict.require(seat.token.swap(token) < token, Violation.TOKEN_OUT_OF_ORDER, worker);
        verdict.require(previous == NOBODY || previousHolderDied, Violation.DEATH_MISSED, worker);
        // A holder may die before it signs in or after it signs out, so any kill since the last signing will do.
        long overBefore = seat.killsOver.swap(killsOver.get());
        verdict.require(!previousHolderDied || killsBegun.get() > overBefore, Violation.DEATH_INVENTED, worker);
        if (previousHolderDied) {
            recoveries.increment();
        }
    }

    public void releasing(int lock, int worker) {
        verdict.require(locks[lock].occupant.compareAndSet(worker, NOBODY), Violation.TWO_HOLDERS, worker);
    }

    public void elected(int worker, long term) {
        long previous = leadership.occupant.swap(worker);
        verdict.require(previous == NOBODY || isKilled(previous), Violation.TWO_LEADERS, worker);
        verdict.require(leadership.token.swap(term) < term, Violation.TERM_OUT_OF_ORDER, worker);
        terms.increment();
    }

    public void resigning(int worker, boolean stillLeader) {
        verdict.require(leadership.occupant.compareAndSet(worker, NOBODY), Violation.TWO_LEADERS, worker);
        verdict.require(stillLeader, Violation.LIVE_LEADER_DEPOSED, worker);
    }

    /** From here on, others may take what this worker has. */
    public void killing(int worker) {
        killsBegun.increment();
        killed.plus(worker).set(1);
    }

    public void killedOne() {
        killsOver.increment();
    }

    LeaseWitness leases() {
        return leases;
    }

    AgreementWitness agreements() {
        return agreements;
    }

    SynchronizerWitness synchronizers() {
        return synchronizers;
    }

    Cell writer() {
        return locks[WRITER].occupant;
    }

    ListenerWitness newListener(int worker) {
        return new ListenerWitness(verdict, worker);
    }

    boolean leads(int worker) {
        return leadership.occupant.get() == worker;
    }

    /** Tells whether some lock was last taken by a worker that has been killed in it. */
    boolean hasDeadHolder() {
        return IntStream.range(0, LOCKS).anyMatch(lock -> isKilled(locks[lock].occupant.get()));
    }

    long terms() {
        return terms.get();
    }

    long recoveries() {
        return recoveries.get();
    }

    /** Throws the first violation that any process has seen. */
    public void check() {
        verdict.check();
    }

    private boolean isKilled(long worker) {
        return killed.get((int) worker) != 0;
    }
}
