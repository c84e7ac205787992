package dev.conclave.chaos;

import java.util.stream.Stream;

/**
 * Judges consensus and test-and-set. Each round has one object of either kind, retired once the round is over. A late
 * caller may then start another under the name, so an answer counts only if its round is still on after the call.
 */
final class AgreementWitness {
    static final int CELLS = 6;

    private final Verdict verdict;
    private final Cell round;
    private final Cell proposals;
    private final Cell decision;
    private final Cell lastRoundWon;
    private final Cell decisions;
    private final Cell wins;

    AgreementWitness(Cell first, Verdict verdict) {
        this.verdict = verdict;
        round = first;
        proposals = first.plus(1);
        decision = first.plus(2);
        lastRoundWon = first.plus(3);
        decisions = first.plus(4);
        wins = first.plus(5);
    }

    /** Rounds are numbered from one. */
    long round() {
        return round.get() + 1;
    }

    void end(long ending) {
        round.compareAndSet(ending - 1, ending);
    }

    /** Returns a value that nobody has proposed yet: the round, above a serial number. */
    long newProposal(long of) {
        return of << Integer.SIZE | proposals.increment();
    }

    void decided(long of, int worker, long value) {
        if (round() != of) {
            return;
        }
        boolean proposed = value >> Integer.SIZE == of && (int) value > 0 && (int) value <= proposals.get();
        verdict.require(proposed, Violation.DECISION_INVENTED, worker);
        long earlier = decision.raise(value);
        if (earlier >> Integer.SIZE == of) {
            verdict.require(earlier == value, Violation.TWO_DECISIONS, worker);
        } else if (earlier < value) {
            decisions.increment();
        }
    }

    void tested(long of, int worker, boolean won, boolean setAfterwards) {
        if (round() != of) {
            return;
        }
        verdict.require(setAfterwards, Violation.FLAG_NOT_SET, worker);
        if (won) {
            verdict.require(lastRoundWon.raise(of) != of, Violation.TWO_WINNERS, worker);
            wins.increment();
        }
    }

    long decisions() {
        return decisions.get();
    }

    long wins() {
        return wins.get();
    }

    Stream<Progress> progress() {
        return Stream.of(new Progress("a new decision", decisions), new Progress("a test-and-set to be won", wins));
    }
}
