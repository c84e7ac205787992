package dev.conclave.spring.guard;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.LockLostException;
import dev.conclave.Member;
import dev.conclave.spring.fencing.Token;
import dev.conclave.spring.zookeeper.Ensembles;
import org.jspecify.annotations.Nullable;

/** The term in which a call began. It counts as lost if it has ended along with a session, and not after a mere resignation. */
final class Term implements Token {
    private final Candidacy candidacy;
    private final Conclave conclave;
    private final String method;
    private final long number;

    /** It differs in each session. */
    private final @Nullable Member self;

    private Term(Candidacy candidacy, Conclave conclave, String method) {
        this.candidacy = candidacy;
        this.conclave = conclave;
        this.method = method;
        // First, so that it is never of a later session than the term.
        this.self = selfInSession();
        this.number = candidacy.term();
    }

    /** Returns the present term, which throws {@link LockLostException} once it is lost, or null on a follower. */
    static @Nullable Token of(Candidacy candidacy, Conclave conclave, String method) {
        if (!candidacy.isLeader()) {
            return null;
        }
        if (Ensembles.isMember(conclave)) {
            Term term = new Term(candidacy, conclave, method);
            return term.lasts() ? term : null;
        }
        long number = candidacy.term();
        return () -> number;
    }

    @Override
    public long read() {
        if (!lasts() && hasSessionEnded()) {
            throw new LockLostException("The leadership in term " + number + " was lost while " + method
                    + "() ran: the " + conclave + " could not be sure of its session. Another copy may lead now,"
                    + " so this call may have overlapped with that one's work.");
        }
        return number;
    }

    private boolean lasts() {
        try {
            return candidacy.isLeader() && candidacy.term() == number;
        } catch (IllegalStateException closedMeanwhile) {
            return false;
        }
    }

    private boolean hasSessionEnded() {
        try {
            return self == null || !self.equals(selfInSession());
        } catch (IllegalStateException closedByTheApplication) {
            return false;
        }
    }

    private @Nullable Member selfInSession() {
        try {
            return conclave.member();
        } catch (ConclaveException noSession) {
            return null;
        }
    }
}
