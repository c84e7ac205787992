package dev.conclave.spring.leadership;

import dev.conclave.Candidacy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The guarded calls that are running. A shutdown closes to a leader's calls in two steps. */
public final class GuardedWork {
    private final RunningWork inStartersTerms = new RunningWork();
    private final RunningWork all = new RunningWork();
    private final Map<Candidacy, Integer> callsByCandidacy = new ConcurrentHashMap<>();
    private volatile boolean abandoned;

    /**
     * Begins a call, unless the leadership that it needs is being given up. A call that needs none is always let in,
     * since its lock outlasts the shutdown.
     */
    public boolean tryBegin(@Nullable Candidacy needed) {
        if (needed == null) {
            all.begin();
            return true;
        }
        if (!all.tryBegin()) {
            return false;
        }
        if (needed instanceof ManagedCandidacy managed && !tryBeginInTermOf(managed)) {
            all.end();
            return false;
        }
        callsByCandidacy.merge(needed, 1, Integer::sum);
        return true;
    }

    private boolean tryBeginInTermOf(ManagedCandidacy candidacy) {
        if (!inStartersTerms.tryBegin()) {
            return false;
        }
        if (!candidacy.work().tryBegin()) {
            inStartersTerms.end();
            return false;
        }
        return true;
    }

    public void end(@Nullable Candidacy needed) {
        if (needed != null) {
            callsByCandidacy.computeIfPresent(needed, (candidacy, calls) -> calls == 1 ? null : calls - 1);
        }
        if (needed instanceof ManagedCandidacy managed) {
            managed.work().end();
            inStartersTerms.end();
        }
        all.end();
    }

    /** Tells whether every running call that needs a term has one. A call that begins later asks for itself. */
    boolean isOnlyLeadersAtWork() {
        return callsByCandidacy.keySet().stream().allMatch(Candidacy::isLeader);
    }

    /** Tells whether the shutdown has stopped waiting. From then on not even nested work may act as the leader. */
    public boolean isAbandoned() {
        return abandoned;
    }

    /** The calls that need a term in an election that the starter joined. The hand-over waits for them. */
    RunningWork inStartersTerms() {
        return inStartersTerms;
    }

    /** Every call. The member, and the application's own candidacies, stay open for them. */
    RunningWork all() {
        return all;
    }

    void abandon() {
        abandoned = true;
    }

    void reopen() {
        abandoned = false;
        inStartersTerms.reopen();
        all.reopen();
    }
}
