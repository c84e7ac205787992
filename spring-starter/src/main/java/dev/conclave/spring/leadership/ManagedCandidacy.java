package dev.conclave.spring.leadership;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Candidacy;
import dev.conclave.ConclaveException;
import dev.conclave.Election;
import dev.conclave.LeadershipListener;
import dev.conclave.spring.LeadershipEvent;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;

/** A candidacy that can be injected before its election is joined. Whenever it has not joined, it is a follower. */
final class ManagedCandidacy implements Candidacy {
    private static final Logger log = LoggerFactory.getLogger(ManagedCandidacy.class);

    private static final Duration FIRST_RESULT_POLL = Duration.ofMillis(10);
    private static final int FIRST_RESULT_POLLS = 200;

    private record Joined(Candidacy candidacy, Announcer announcer) {}

    /** Not this object's monitor, which the application can hold. */
    private final Object lock = new Object();

    private final Election election;
    private final ApplicationEventPublisher events;
    private volatile @Nullable Joined joined;
    private volatile long lastTerm;
    private volatile boolean closed;

    ManagedCandidacy(Election election, ApplicationEventPublisher events) {
        this.election = election;
        this.events = events;
    }

    /** Joins unless it has joined or is closed. */
    void join() {
        Candidacy candidacy;
        synchronized (lock) {
            if (closed || joined != null) {
                return;
            }
            Announcer announcer = new Announcer();
            // Holds back the first event until isLeader() agrees with it.
            synchronized (announcer) {
                candidacy = joinElection(announcer);
                joined = new Joined(candidacy, announcer);
            }
            lock.notifyAll();
        }
        awaitFirstResult(candidacy);
    }

    private Candidacy joinElection(Announcer announcer) {
        try {
            return election.join(announcer);
        } catch (ConclaveException e) {
            throw e;
        } catch (IllegalStateException e) {
            throw new IllegalStateException(
                    "The starter cannot join the election '" + election.name() + "': " + e.getMessage()
                            + " Inject its Candidacy instead of calling join(), or make your own Candidacy a bean.",
                    e);
        }
    }

    /** Waits briefly for somebody to lead, so that a sole copy does not skip the first calls after its start. */
    private void awaitFirstResult(Candidacy candidacy) {
        try {
            for (int i = 0; i < FIRST_RESULT_POLLS && election.leader().isEmpty(); i++) {
                candidacy.awaitLeadership(FIRST_RESULT_POLL);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IllegalStateException e) {
            // A listener may close the candidacy as soon as it is elected.
            if (!closed) {
                throw e;
            }
        }
    }

    /** Stops leading, lets the listeners wind down their work, and only then makes way for a successor. */
    void leave() {
        Joined leaving;
        synchronized (lock) {
            leaving = joined;
            joined = null;
        }
        if (leaving != null) {
            try {
                leaving.announcer().finish();
            } finally {
                leaving.candidacy().close();
            }
        }
    }

    @Override
    public boolean isLeader() {
        Joined current = joined;
        return !closed && current != null && current.candidacy().isLeader();
    }

    @Override
    public long term() {
        Joined current = joinedIfOpen();
        return current == null
                ? lastTerm
                : Math.max(lastTerm, current.candidacy().term());
    }

    @Override
    public boolean awaitLeadership(Duration timeout) throws InterruptedException {
        long start = System.nanoTime();
        long limit = Math.max(0, NANOSECONDS.convert(timeout));
        Joined current;
        synchronized (lock) {
            for (current = joinedIfOpen(); current == null; current = joinedIfOpen()) {
                long left = limit - (System.nanoTime() - start);
                if (left <= 0) {
                    return false;
                }
                NANOSECONDS.timedWait(lock, left);
            }
        }
        return current.candidacy().awaitLeadership(Duration.ofNanos(Math.max(0, limit - (System.nanoTime() - start))));
    }

    @Override
    public void resign() {
        Joined current = joinedIfOpen();
        if (current != null) {
            current.candidacy().resign();
        }
    }

    @Override
    public void close() {
        Joined current = markClosed();
        if (current != null) {
            current.candidacy().close();
        }
    }

    /** Tells running work that it no longer leads, but lets no successor in before {@link #leave} or {@link #close}. */
    void closeButKeepTerm() {
        // First, so that no work begins in a term that starts after the check.
        Joined current = markClosed();
        if (current != null && !current.candidacy().isLeader()) {
            current.candidacy().close();
        }
    }

    private @Nullable Joined markClosed() {
        synchronized (lock) {
            closed = true;
            lock.notifyAll();
            return joined;
        }
    }

    private void publish(LeadershipEvent event) {
        try {
            events.publishEvent(event);
        } catch (Throwable e) {
            log.error("A listener failed on {}", event, e);
        }
    }

    private @Nullable Joined joinedIfOpen() {
        if (closed) {
            throw new IllegalStateException("The candidacy in the election '" + election.name() + "' is closed.");
        }
        return joined;
    }

    @Override
    public String toString() {
        return "Candidacy[" + election.name() + "]";
    }

    /** Turns one stay in the election into events. Its monitor keeps them in order. */
    private final class Announcer implements LeadershipListener {
        private boolean leading;
        private boolean finished;

        @Override
        public synchronized void elected(long term) {
            if (!finished) {
                leading = true;
                lastTerm = term;
                publish(new LeadershipEvent.Gained(ManagedCandidacy.this, election.name(), term));
            }
        }

        @Override
        public synchronized void revoked(long term) {
            if (leading) {
                leading = false;
                publish(new LeadershipEvent.Lost(ManagedCandidacy.this, election.name(), term));
            }
        }

        synchronized void finish() {
            finished = true;
            revoked(lastTerm);
        }
    }
}
