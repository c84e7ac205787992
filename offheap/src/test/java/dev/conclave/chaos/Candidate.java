package dev.conclave.chaos;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.LeadershipListener;
import java.time.Duration;

/** One member's part in the election, with one listener for all its candidacies. */
final class Candidate implements LeadershipListener {
    private static final Duration WAIT = Duration.ofMillis(50);

    private final Election election;
    private final Witness witness;
    private final WorkerState state;
    private final Troubles troubles;
    private final LeadershipListener listener;
    private final ListenerWitness calls;
    private Candidacy candidacy;
    private boolean mustResign;

    Candidate(Election election, Witness witness, WorkerState state, Troubles troubles, Bug bug) {
        this.election = election;
        this.witness = witness;
        this.state = state;
        this.troubles = troubles;
        this.calls = witness.newListener(state.worker());
        this.listener = bug.plantIn(this);
    }

    /** After an error, the next call goes on where this one failed. */
    void campaignOnce() throws InterruptedException {
        if (candidacy == null) {
            candidacy = election.join(listener);
        }
        if (!mustResign && candidacy.awaitLeadership(WAIT)) {
            witness.elected(state.worker(), candidacy.term());
            Worker.pause(20_000);
            witness.resigning(state.worker(), candidacy.isLeader());
            state.terms().increment();
            mustResign = true;
        }
        if (mustResign && troubles.wantsNewCandidacies()) {
            candidacy.close();
            candidacy = null;
        } else if (mustResign) {
            candidacy.resign();
        }
        mustResign = false;
    }

    @Override
    public void elected(long term) {
        calls.elected(term);
        state.listenerCalls().increment();
        troubles.inListener();
    }

    @Override
    public void revoked(long term) {
        if (troubles.wantsNewCandidacies()) {
            // Stopping work takes time, in which the next candidacy can win.
            Worker.pause(60_000);
        }
        calls.revoked(term);
        state.listenerCalls().increment();
        troubles.inListener();
    }
}
