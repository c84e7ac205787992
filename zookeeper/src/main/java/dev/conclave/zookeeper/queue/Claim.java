package dev.conclave.zookeeper.queue;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.LinkEndedException;
import dev.conclave.zookeeper.session.Session;
import dev.conclave.zookeeper.session.Sessions;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One caller's wish for a seat, from its place in the member's line to its release. While it waits it outlasts sessions,
 * and makes an {@link Attempt} in each.
 */
public final class Claim {
    /** How long a caller that does not wait for other members still waits for the ensemble's answer. */
    public static final long ANSWER_NANOS = SECONDS.toNanos(2);

    /** How far a caller's time limit is exceeded, at most, to finish the requests that are under way. */
    public static final long OVERTIME_NANOS = MILLISECONDS.toNanos(500);

    private final Claims claims;
    private final Sessions sessions;
    final Rule rule;
    final @Nullable Object line;

    /** Whoever completes this first decides: a grant that comes too late is given back unused. */
    private final CompletableFuture<Optional<Grant>> outcome = new CompletableFuture<>();

    private final CompletableFuture<Boolean> placed = new CompletableFuture<>();
    private final CompletableFuture<Boolean> finished = new CompletableFuture<>();

    private boolean patient;
    private @Nullable Attempt attempt;
    private volatile boolean released;

    Claim(Claims claims, Sessions sessions, Rule rule, boolean patient) {
        this.claims = claims;
        this.sessions = sessions;
        this.rule = rule;
        this.line = rule.line(patient);
        this.patient = patient;
        Futures.whenDone(outcome, () -> placed.complete(true));
    }

    /** Completes with the grant, or with nothing if the claim has given up. Continuations must not block. */
    public CompletableFuture<Optional<Grant>> outcome() {
        return outcome;
    }

    /** Completes when the claim has its place in ZooKeeper's queue, or an outcome. */
    public CompletableFuture<Boolean> placed() {
        return placed;
    }

    /** Completes when the claim has no node left. */
    public CompletableFuture<Boolean> finished() {
        return finished;
    }

    /** Called when the claim is first in its line. */
    void start() {
        CompletableFuture<Session> ready = sessions.ready();
        if (!ready.isDone() && !isPatient()) {
            cancel();
        } else {
            Futures.whenDone(ready, (session, never) -> begin(requireNonNull(session)));
        }
    }

    private synchronized boolean isPatient() {
        return patient;
    }

    private void begin(Session session) {
        Attempt begun;
        synchronized (this) {
            if (outcome.isDone()) {
                return;
            }
            begun = new Attempt(session, rule, patient, () -> placed.complete(true));
            attempt = begun;
        }
        Futures.whenDone(
                begun.run(claims.expectsOthers(rule.name)),
                (result, failure) -> conclude(result == null ? null : result.orElse(null), failure));
    }

    private void conclude(@Nullable Grant grant, @Nullable RuntimeException failure) {
        if (grant != null && grant.session().isValid()) {
            accept(grant);
            return;
        }
        synchronized (this) {
            attempt = null;
        }
        boolean sessionEnded = grant != null || failure instanceof LinkEndedException;
        if (sessionEnded && isPatient() && !outcome.isDone()) {
            start();
            return;
        }
        claims.leaveLine(this);
        if (failure != null && !sessionEnded) {
            outcome.completeExceptionally(failure);
        } else {
            outcome.complete(Optional.empty());
        }
        claims.finish(this);
    }

    private void accept(Grant grant) {
        claims.noteCompany(rule.name, !grant.wasAlone());
        if (!outcome.complete(Optional.of(grant))) {
            Futures.whenDone(grant.release(Grant.Parting.UNUSED), () -> claims.finish(this));
        } else if (!rule.staysInQueue()) {
            claims.leaveLine(this);
        }
    }

    /** Stops waiting for others. The outcome follows after one more try. */
    public void hurry() {
        Attempt current;
        synchronized (this) {
            patient = false;
            current = attempt;
        }
        if (current == null) {
            cancel();
        } else {
            current.hurry();
            current.wake();
        }
    }

    /** Gives up at once, unless there is an outcome already. */
    public void cancel() {
        if (outcome.complete(Optional.empty())) {
            withdraw();
        }
    }

    void fail(RuntimeException reason) {
        if (outcome.completeExceptionally(reason)) {
            withdraw();
        }
    }

    private void withdraw() {
        Attempt current;
        synchronized (this) {
            current = attempt;
        }
        if (current == null) {
            claims.finish(this);
        } else {
            current.cancel();
            current.wake();
            claims.leaveLine(this);
        }
    }

    private Optional<Grant> grant() {
        return outcome.isCompletedExceptionally() ? Optional.empty() : outcome.getNow(Optional.empty());
    }

    /** Tells whether the claim is granted, and neither released nor lost. */
    boolean isHeld() {
        return !released && grant().filter(grant -> grant.session().isValid()).isPresent();
    }

    /**
     * Releases the grant, and tells whether that happened as asked. The next in line starts when it is over, since its bid
     * would only fail before.
     */
    public CompletableFuture<Boolean> release(Grant.Parting parting) {
        released = true;
        return grant().orElseThrow().release(parting).whenComplete((done, never) -> claims.finish(this));
    }
}
