package dev.conclave.spring;

import dev.conclave.Candidacy;
import org.springframework.context.ApplicationEvent;

/**
 * This application gained or lost the leadership of an election that the starter joined. An election's events strictly
 * alternate, starting with {@link Gained}, and a listener that blocks delays only those after it. The source is the
 * {@link Candidacy}.
 */
public abstract sealed class LeadershipEvent extends ApplicationEvent {
    private static final long serialVersionUID = 1L;

    /** The election's name. */
    private final String election;

    /** The term that began or ended. */
    private final long term;

    private LeadershipEvent(Candidacy source, String election, long term) {
        super(source);
        this.election = election;
        this.term = term;
    }

    /** Returns the election's name. */
    public String election() {
        return election;
    }

    /** Returns the term that began or ended. */
    public long term() {
        return term;
    }

    /** Describes the event for a log, in no fixed format. */
    @Override
    public String toString() {
        return getClass().getSimpleName() + "[election=" + election + ", term=" + term + "]";
    }

    /** This application became the leader. */
    public static final class Gained extends LeadershipEvent {
        private static final long serialVersionUID = 1L;

        /** Creates the event, as a test of a listener may. */
        public Gained(Candidacy source, String election, long term) {
            super(source, election, term);
        }
    }

    /**
     * This application's term ended. On shutdown no successor leads until the listeners have returned. In every other
     * case one may lead already. If guarded work outlasts the shutdown, the listeners are gone before the term ends.
     */
    public static final class Lost extends LeadershipEvent {
        private static final long serialVersionUID = 1L;

        /** Creates the event, as a test of a listener may. */
        public Lost(Candidacy source, String election, long term) {
            super(source, election, term);
        }
    }
}
