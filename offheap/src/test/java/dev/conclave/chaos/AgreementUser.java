package dev.conclave.chaos;

import dev.conclave.Conclave;
import dev.conclave.Consensus;
import dev.conclave.Consensus.Algorithm;
import dev.conclave.DomainStatus;
import dev.conclave.chaos.WorkerState.Caller;

/** One thread's use of consensus and test-and-set, in the rounds of {@link AgreementWitness}. */
final class AgreementUser {
    private final Conclave conclave;
    private final AgreementWitness witness;
    private final int worker;
    private final Caller me;

    /** A call that is cut short leaves objects behind, and a new member follows each kill and each closing. */
    private boolean mayHaveLeftovers = true;

    AgreementUser(Conclave conclave, AgreementWitness witness, int worker, Caller me) {
        this.conclave = conclave;
        this.witness = witness;
        this.worker = worker;
        this.me = me;
    }

    void agreeOnce() {
        if (mayHaveLeftovers) {
            retireLeftovers();
        }
        mayHaveLeftovers = true;
        long round = witness.round();
        String name = nameOf(round);
        me.enter(Phase.PROPOSING);
        witness.decided(round, worker, propose(round));
        me.enter(Phase.SETTING);
        boolean won = !conclave.testAndSet(name).testAndSet();
        me.leave();
        witness.tested(round, worker, won, conclave.testAndSet(name).isSet());
        if (Worker.oneIn(3)) {
            witness.end(round);
        }
        if (witness.round() != round) {
            me.enter(Phase.RETIRING);
            conclave.consensus(name).retire();
            conclave.testAndSet(name).retire();
            me.leave();
        }
        mayHaveLeftovers = false;
    }

    /** The rounds take turns at both algorithms and both types. */
    private long propose(long round) {
        Consensus consensus =
                conclave.consensus(nameOf(round), round % 2 == 0 ? Algorithm.SOLO_FAST : Algorithm.RANDOMIZED);
        long value = witness.newProposal(round);
        if (round % 4 < 2) {
            return consensus.propose(value);
        }
        try {
            return Long.parseLong(consensus.propose(Long.toString(value)));
        } catch (NumberFormatException proposedByNobody) {
            return 0;
        }
    }

    private void retireLeftovers() {
        DomainStatus status = conclave.status();
        // Read after the status, so that no name in it is of a later round.
        String current = nameOf(witness.round());
        for (DomainStatus.Decision decision : status.decisions()) {
            if (!decision.name().startsWith(current)) {
                conclave.consensus(decision.name()).retire();
            }
        }
        for (String name : status.testAndSets()) {
            if (!name.startsWith(current)) {
                conclave.testAndSet(name).retire();
            }
        }
    }

    private static String nameOf(long round) {
        return "round-" + round + ".";
    }
}
