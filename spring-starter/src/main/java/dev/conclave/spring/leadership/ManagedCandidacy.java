package dev.conclave.spring.leadership;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Candidacy;
import dev.conclave.ConclaveException;
import dev.conclave.Election;
import dev.conclave.Leader;
import dev.conclave.Member;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;

/** A candidacy that can be injected before its election is joined. Whenever it has not joined, it is a follower. */
public final class ManagedCandidacy implements Candidacy {
    private static final Duration FIRST_RESULT_POLL = Duration.ofMillis(10);
    private static final int FIRST_RESULT_POLLS = 200;

    /** What came of a request to resign. */
    public enum Resignation {
        RESIGNED,
        NOT_LEADING,
        STILL_WORKING
    }

    private record Joined(Candidacy candidacy, Announcer announcer) {}

    /** Not this object's monitor, which the application can hold. */
    private final Object lock = new Object();

    /** Held throughout a {@link #resignAfterWork}, so that one does not let work in under another. */
    private final Object resigning = new Object();

    private final RunningWork work = new RunningWork();
    private final Election election;
    private final ApplicationEventPublisher events;
    private volatile @Nullable Joined joined;
    private volatile @Nullable Announcer lastAnnouncer;
    private volatile long lastTerm;
    private volatile boolean closed;

    ManagedCandidacy(Election election, ApplicationEventPublisher events) {
        this.election = election;
        this.events = events;
    }

    /** Joins unless it has joined or is closed, and tells whether it did. */
    boolean join() {
        synchronized (lock) {
            if (closed || joined != null) {
                return false;
            }
            Announcer announcer = new Announcer(this, election.name(), events, this::noteTerm);
            joined = new Joined(joinElection(announcer), announcer);
            lastAnnouncer = announcer;
            lock.notifyAll();
            return true;
        }
    }

    /** The monitor holds back the first event until {@link #isLeader} agrees with it. */
    private void noteTerm(long term) {
        synchronized (lock) {
            lastTerm = term;
        }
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

    /**
     * Waits briefly for somebody to lead, so that a sole copy does not skip the first calls after its start. The
     * election shows a leader a moment before that member knows, so it counts only if it is another.
     */
    void awaitFirstResult(Predicate<Member> isSelf) {
        Joined current = joined;
        try {
            for (int i = 0; current != null && i < FIRST_RESULT_POLLS; i++) {
                if (election.leader()
                                .map(Leader::member)
                                .filter(isSelf.negate())
                                .isPresent()
                        || current.candidacy().awaitLeadership(FIRST_RESULT_POLL)) {
                    return;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ConclaveException cutOff) {
            // The candidacy stands, and the member has logged why it cannot tell who leads.
        } catch (IllegalStateException e) {
            // A listener may close the candidacy or the application as soon as it is elected.
            if (!closed && joined != null) {
                throw e;
            }
        }
    }

    boolean isAnnouncingOnThisThread() {
        Announcer announcer = lastAnnouncer;
        return announcer != null && announcer.isAnnouncingOnThisThread();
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

    /** Skips new guarded calls, and resigns once the running ones have ended. If they take too long, it leads on. */
    public Resignation resignAfterWork(Duration limit) {
        synchronized (resigning) {
            if (!isLeader()) {
                return Resignation.NOT_LEADING;
            }
            work.close();
            try {
                if (!work.awaitEnd(limit)) {
                    return Resignation.STILL_WORKING;
                }
                resign();
                return Resignation.RESIGNED;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return Resignation.STILL_WORKING;
            } finally {
                work.reopen();
            }
        }
    }

    /**
     * Lets a member that has failed go, and returns false if the listeners have yet to wind down its last term. It does
     * nothing to a member that works.
     */
    boolean endFailedTerm() {
        Joined current = joined;
        Announcer announcer = lastAnnouncer;
        try {
            if (announcer == null || !hasMemberFailed()) {
                return true;
            }
            if (!announcer.hasWoundDown(
                    current == null ? 0 : current.candidacy().term())) {
                return false;
            }
            if (current != null) {
                current.candidacy().resign();
            }
        } catch (IllegalStateException closedMeanwhile) {
            // Whoever closed it has ended the term.
        }
        return true;
    }

    private boolean hasMemberFailed() {
        try {
            election.leader();
            return false;
        } catch (ConclaveException failed) {
            return true;
        }
    }

    /** The guarded calls that need this candidacy's term. */
    RunningWork work() {
        return work;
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
}
