package dev.conclave.chaos;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;

/**
 * The judge: a file apart from the domain's, in which holders and leaders sign in and out with atomic swaps. Whoever
 * signs in over another's name has found a second holder, unless the conductor had declared that one killed.
 *
 * <p>Workers are numbered from one, and a number is never used again.
 */
@SuppressWarnings("EnumOrdinal") // Every process runs the same build.
public final class Witness {
    static final int LOCKS = 32;
    static final int MAX_WORKERS = 8192;

    private static final int NOBODY = 0;

    /** A lock or the leadership: who has it, its latest token, and how many kills were over when it was last taken. */
    private record Post(Cell occupant, Cell token, Cell killsOver) {
        static final int CELLS = 3;

        Post(Cell first) {
            this(first, first.plus(1), first.plus(2));
        }
    }

    private final Cell verdict;
    private final Cell killsBegun;
    private final Cell killsOver;
    private final Cell terms;
    private final Cell recoveries;
    private final Cell killed;
    private final Post leadership;
    private final Post[] locks = new Post[LOCKS];

    public Witness(Path directory) throws IOException {
        verdict = Cell.map(directory.resolve("witness"), 5 + MAX_WORKERS + (1 + LOCKS) * Post.CELLS);
        killsBegun = verdict.plus(1);
        killsOver = verdict.plus(2);
        terms = verdict.plus(3);
        recoveries = verdict.plus(4);
        killed = verdict.plus(5);
        leadership = new Post(killed.plus(MAX_WORKERS));
        for (int lock = 0; lock < LOCKS; lock++) {
            locks[lock] = new Post(leadership.occupant.plus((1 + lock) * Post.CELLS));
        }
    }

    public void acquired(int lock, int worker, long token, boolean previousHolderDied) {
        Post post = locks[lock];
        long previous = post.occupant.swap(worker);
        require(previous == NOBODY || isKilled(previous), Violation.TWO_HOLDERS, worker);
        require(post.token.swap(token) < token, Violation.TOKEN_OUT_OF_ORDER, worker);
        require(previous == NOBODY || previousHolderDied, Violation.DEATH_MISSED, worker);
        // A holder may die before it signs in or after it signs out, so any kill since the last signing will do.
        long overBefore = post.killsOver.swap(killsOver.get());
        require(!previousHolderDied || killsBegun.get() > overBefore, Violation.DEATH_INVENTED, worker);
        if (previousHolderDied) {
            recoveries.increment();
        }
    }

    public void releasing(int lock, int worker) {
        require(locks[lock].occupant.compareAndSet(worker, NOBODY), Violation.TWO_HOLDERS, worker);
    }

    public void elected(int worker, long term) {
        long previous = leadership.occupant.swap(worker);
        require(previous == NOBODY || isKilled(previous), Violation.TWO_LEADERS, worker);
        require(leadership.token.swap(term) < term, Violation.TERM_OUT_OF_ORDER, worker);
        terms.increment();
    }

    public void resigning(int worker, boolean stillLeader) {
        require(leadership.occupant.compareAndSet(worker, NOBODY), Violation.TWO_LEADERS, worker);
        require(stillLeader, Violation.LIVE_LEADER_DEPOSED, worker);
    }

    /** From here on, others may take what this worker has. */
    public void killing(int worker) {
        killsBegun.increment();
        killed.plus(worker).set(1);
    }

    public void killedOne() {
        killsOver.increment();
    }

    boolean leads(int worker) {
        return leadership.occupant.get() == worker;
    }

    /** Tells whether some lock was last taken by a worker that has been killed in it. */
    boolean hasOrphan() {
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
        long seen = verdict.get();
        if (seen != 0) {
            throw Violation.values()[(int) seen].error("seen by worker " + (seen >> Integer.SIZE));
        }
    }

    private boolean isKilled(long worker) {
        return killed.plus((int) worker).get() != 0;
    }

    private void require(boolean condition, Violation otherwise, int worker) {
        if (!condition) {
            verdict.compareAndSet(0, (long) worker << Integer.SIZE | otherwise.ordinal());
        }
    }
}
