package dev.conclave.core.election;

import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * Algorithm 1 of Giakkoupis, Helmi, Higham and Woelfel (Theorem 1), with the early exit of Remark 1.
 *
 * <p>In phase φ a caller tries to fill R[0..φ] with (id, φ), and scans after each write. It loses on seeing a later
 * phase, or a rival with two entries where it has at most one. It wins by completing phase m.
 *
 * <p>Two things are stricter than in print. {@link PhaseCount} fixes m. The early exit needs two whole phases in which
 * no scan showed another id anywhere, so it never applies in phase 1; each weaker reading elects two leaders.
 */
final class ObstructionFreeElection implements LeaderElection {
    enum Verdict {
        UNDECIDED,
        WON,
        LOST
    }

    /**
     * All that a caller carries from one scan to the next.
     *
     * @param alonePhases in how many of this phase and the one before, counting back, it has seen nobody else
     */
    record Progress(int phase, int alonePhases, Verdict verdict) {
        static final Progress START = new Progress(1, 1, Verdict.UNDECIDED);
        static final Progress WON = new Progress(0, 0, Verdict.WON);
        static final Progress LOST = new Progress(0, 0, Verdict.LOST);
    }

    private static final int ID_BITS = 16;
    private static final int ID_MASK = (1 << ID_BITS) - 1;

    private final int m;
    private final Backoff backoff;

    ObstructionFreeElection(int m, Backoff backoff) {
        this.m = m;
        this.backoff = backoff;
    }

    @Override
    public int size() {
        return DoubleCollectSnapshot.size(m + 1);
    }

    @Override
    public boolean elect(Registers registers, int at, int id, Coin coin) {
        Snapshot snapshot = new DoubleCollectSnapshot(registers, at, m + 1, id);
        Progress progress = Progress.START;
        int obstructions = 0;
        while (progress.verdict() == Verdict.UNDECIDED) {
            int[] view = snapshot.tryScan();
            if (view == null) {
                backoff.pause(++obstructions);
            } else {
                progress = advance(snapshot, view, id, progress);
            }
        }
        return progress.verdict() == Verdict.WON;
    }

    /** Lines 4 to 12: what a caller does about one view. */
    Progress advance(Snapshot snapshot, int[] view, int id, Progress progress) {
        int phase = progress.phase();
        int mine = phase << ID_BITS | id;
        if (isBeaten(view, mine, phase)) {
            return Progress.LOST;
        }
        int alonePhases = showsOthers(view, id) ? 0 : progress.alonePhases();
        for (int i = 0; i <= phase; i++) {
            if (view[i] != mine) {
                snapshot.update(i, mine);
                return new Progress(phase, alonePhases, Verdict.UNDECIDED);
            }
        }
        return phase == m || alonePhases == 2
                ? Progress.WON
                : new Progress(phase + 1, alonePhases + 1, Verdict.UNDECIDED);
    }

    private static boolean isBeaten(int[] view, int mine, int phase) {
        boolean outnumberable = occurrences(view, mine) <= 1;
        for (int entry : view) {
            int itsPhase = entry >>> ID_BITS;
            if (itsPhase > phase || (outnumberable && itsPhase == phase && occurrences(view, entry) >= 2)) {
                return true;
            }
        }
        return false;
    }

    private static int occurrences(int[] view, int wanted) {
        int count = 0;
        for (int entry : view) {
            if (entry == wanted) {
                count++;
            }
        }
        return count;
    }

    private static boolean showsOthers(int[] view, int id) {
        for (int entry : view) {
            if (entry != 0 && (entry & ID_MASK) != id) {
                return true;
            }
        }
        return false;
    }

    /**
     * The b of Theorem 2: the most steps that a caller takes alone, from any reachable state.
     *
     * <p>It first finishes an iteration that rests on an outdated view. That may carry it into a phase where others
     * have left entries. Completing this phase overwrites them all, since an entry further right would be of a later
     * phase and make it lose. Two clean phases then lead to the early exit. A phase takes at most m + 2 iterations.
     */
    int soloStepBound() {
        int stepsPerIteration = DoubleCollectSnapshot.stepsPerScan(m + 1) + DoubleCollectSnapshot.stepsPerUpdate();
        return (1 + Math.min(3, m) * (m + 2)) * stepsPerIteration;
    }

    @Override
    public void clear(Registers registers, int at) {
        DoubleCollectSnapshot.clear(registers, at, m + 1);
    }
}
