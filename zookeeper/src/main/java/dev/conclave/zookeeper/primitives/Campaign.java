package dev.conclave.zookeeper.primitives;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Candidacy;
import dev.conclave.ConclaveException;
import dev.conclave.support.Log;
import dev.conclave.support.Notifier;
import dev.conclave.zookeeper.connection.Background;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.queue.Claim;
import dev.conclave.zookeeper.queue.Claims;
import dev.conclave.zookeeper.queue.Grant;
import dev.conclave.zookeeper.queue.Rule;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A candidacy: a claim for the leader's seat, made again whenever a term ends. A term ends here before its seat is given
 * up, so {@link #isLeader} is false by the time that anybody else can win.
 *
 * <p>The monitor guards the fields and orders the notifications. Nothing waits for ZooKeeper while it is held.
 */
final class Campaign implements Candidacy {
    private static final long RETRY_MILLIS = 1000;

    /** It is also the step that ends the term with its session. */
    private final class Term implements Runnable {
        final Claim claim;
        final Grant grant;

        /** Completes when the seat is given up and the listener's call is queued. */
        final CompletableFuture<Boolean> over = new CompletableFuture<>();

        Term(Claim claim, Grant grant) {
            this.claim = claim;
            this.grant = grant;
        }

        @Override
        public void run() {
            if (end(this)) {
                Futures.whenDone(over, Campaign.this::compete);
            }
        }
    }

    private final Name election;
    private final Claims claims;
    private final Notifier notifier;
    private final Runnable onClose;

    /** Not the candidacy itself, since its user may lock that. */
    private final Object monitor = new Object();

    private volatile @Nullable Term current;
    private volatile boolean closed;
    private @Nullable Term latest;
    private @Nullable Claim claim;

    Campaign(Name election, Claims claims, Notifier notifier, Runnable onClose) {
        this.election = election;
        this.claims = claims;
        this.notifier = notifier;
        this.onClose = onClose;
    }

    /** Waits briefly for a place in the queue, so that candidates lead in the order in which they came. */
    void start() {
        Futures.awaitUninterruptibly(compete().placed(), Claim.ANSWER_NANOS);
    }

    private Claim compete() {
        Claim made = claims.submit(Rule.exclusive(election), true);
        synchronized (monitor) {
            claim = made;
        }
        if (closed) {
            made.cancel();
        }
        Futures.whenDone(made.outcome(), (grant, failure) -> {
            if (failure instanceof ConclaveException) {
                Log.warn("Cannot campaign in the " + election + ". Trying again.", failure);
                Background.after(RETRY_MILLIS, this::compete);
            } else if (grant != null && grant.isPresent()) {
                begin(made, grant.get());
            }
        });
        return made;
    }

    /** A seat that is held without a term would leave the election without a leader. */
    @SuppressWarnings("FutureReturnValueIgnored") // A release that fails ends the session.
    private void begin(Claim won, Grant grant) {
        try {
            begin(new Term(won, grant));
        } catch (OutOfMemoryError e) {
            grant.session().link().end();
            Term begun = current;
            if (begun != null) {
                begun.run();
            } else {
                won.release(Grant.Parting.CLEAN);
                Background.after(RETRY_MILLIS, this::compete);
            }
            throw e;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // As above.
    private void begin(Term term) {
        boolean wanted;
        synchronized (monitor) {
            wanted = !closed;
            if (wanted) {
                notifier.reserve();
                latest = term;
                current = term;
                notifier.began(term.grant.token());
                term.grant.session().onEnd(term);
                monitor.notifyAll();
            }
        }
        if (!wanted) {
            term.claim.release(Grant.Parting.CLEAN);
        }
    }

    /** Ends a term, and returns false if it had ended already. The listener hears once the others can see it. */
    private boolean end(Term term) {
        synchronized (monitor) {
            if (!term.equals(current)) {
                return false;
            }
            current = null;
            term.grant.session().forget(term);
        }
        Futures.whenDone(term.claim.release(Grant.Parting.CLEAN), () -> {
            notifier.ended(term.grant.token());
            term.over.complete(true);
        });
        return true;
    }

    @Override
    public boolean isLeader() {
        Term term = current;
        // The second look covers a resignation between the first and the reading of the clocks.
        return term != null && term.grant.session().isValid() && term.equals(current) && !closed;
    }

    @Override
    public long term() {
        requireOpen();
        synchronized (monitor) {
            return latest == null ? Notifier.NO_TERM : latest.grant.token();
        }
    }

    @Override
    public boolean awaitLeadership(Duration timeout) throws InterruptedException {
        long start = System.nanoTime();
        long nanos = Math.max(0, Holds.nanos(timeout));
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        synchronized (monitor) {
            while (!isLeader()) {
                requireOpen();
                long left = nanos - (System.nanoTime() - start);
                if (left <= 0) {
                    return false;
                }
                NANOSECONDS.timedWait(monitor, left);
            }
        }
        return true;
    }

    @Override
    public void resign() {
        requireOpen();
        Term term = current;
        if (term != null && end(term)) {
            Futures.awaitUninterruptibly(term.over.thenCompose(over -> compete().placed()), Claim.ANSWER_NANOS);
        }
    }

    @Override
    public void close() {
        Futures.awaitUninterruptibly(stop(), Claim.ANSWER_NANOS);
    }

    /** Closes the candidacy, and completes when the others can see that. */
    CompletableFuture<?> stop() {
        Term last;
        Claim open;
        synchronized (monitor) {
            if (closed) {
                return completedFuture(true);
            }
            closed = true;
            last = latest;
            open = claim;
            notifier.expectNoMoreTerms();
            monitor.notifyAll();
        }
        onClose.run();
        if (last != null) {
            end(last);
        }
        Futures.whenDone(last == null ? completedFuture(true) : last.over, () -> notifier.finish(Notifier.NO_TERM));
        if (open == null) {
            return completedFuture(true);
        }
        open.cancel();
        return open.finished();
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("This candidacy in the " + election + " is closed. Join again.");
        }
    }

    @Override
    public String toString() {
        return (isLeader() ? "leader of the " : "candidate in the ") + election;
    }
}
