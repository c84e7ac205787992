package dev.conclave.zookeeper.session;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.support.Log;
import dev.conclave.zookeeper.connection.Background;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.LinkEndedException;
import dev.conclave.zookeeper.connection.Moment;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a member in its domain: begins a session, keeps it valid, removes what it leaves when it ends, and begins the
 * next. One thread does all that, and runs no user code.
 */
public final class Sessions {
    private static final long PAUSE_AFTER_FAILURE_NANOS = SECONDS.toNanos(1);

    private final Client client;
    private final Neighbourhood neighbourhood;
    private final CompletableFuture<Boolean> stopRequested = new CompletableFuture<>();
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    private final CompletableFuture<Session> first = new CompletableFuture<>();

    private volatile @Nullable Session latest;
    private volatile CompletableFuture<Session> next = first;

    /** The link on which the thread may be waiting, and which {@link #stop} must therefore end. */
    private volatile @Nullable Link inUse;

    /** Whether a failure has been logged since the last session began. */
    private boolean warned;

    public Sessions(Client client, Neighbourhood neighbourhood) {
        this.client = client;
        this.neighbourhood = neighbourhood;
    }

    /** Returns once the first session is valid, or throws and leaves nothing running. */
    public void start() {
        CompletableFuture<Long> registered = new CompletableFuture<>();
        Background.start("conclave-session-" + client.domain(), () -> run(registered));
        // Once the member has a node, it may need a part of the time-out to learn that the session is being renewed.
        if (!Futures.awaitUninterruptibly(
                        CompletableFuture.anyOf(registered, first),
                        client.patience().toNanos())
                || !Futures.awaitUninterruptibly(first, registered.getNow(0L))) {
            stop(0);
            throw client.unreachable("The member has not joined.");
        }
        Futures.result(first);
    }

    /** The session that is valid now, if any. */
    public @Nullable Session current() {
        Session session = latest;
        return session != null && session.isValid() ? session : null;
    }

    /** The session that is or was last valid. */
    public Session latest() {
        return requireNonNull(latest);
    }

    /** Completes with the session that is valid now, or else with the next. */
    public CompletableFuture<Session> ready() {
        // In this order, since a new session becomes the latest before its future is replaced.
        CompletableFuture<Session> coming = next;
        Session session = current();
        return session != null ? completedFuture(session) : coming;
    }

    /** Ends the last session, and waits for so long until its nodes are gone. The thread keeps trying after that. */
    public void stop(long patienceNanos) {
        stopRequested.complete(true);
        Link link = inUse;
        if (link != null) {
            link.end();
        }
        Futures.awaitUninterruptibly(stopped, patienceNanos);
    }

    private void run(CompletableFuture<Long> registered) {
        try (client;
                neighbourhood) {
            while (!stopRequested.isDone()) {
                try {
                    live(registered);
                } catch (RuntimeException | Error e) {
                    if (!first.isDone()) {
                        first.completeExceptionally(e);
                        return;
                    }
                    pauseAfter(e);
                }
            }
        } finally {
            stopped.complete(true);
        }
    }

    /** It does not throw, even on a full heap. */
    private void pauseAfter(Throwable failure) {
        try {
            if (!warned) {
                Log.warn("Cannot begin a new session in " + client + ". Trying again each second.", failure);
                warned = true;
            }
            Futures.awaitUninterruptibly(stopRequested, PAUSE_AFTER_FAILURE_NANOS);
        } catch (OutOfMemoryError e) {
            LockSupport.parkNanos(PAUSE_AFTER_FAILURE_NANOS);
        }
    }

    private Link stoppableLink() {
        Link link = client.link();
        inUse = link;
        if (stopRequested.isDone()) {
            link.end();
        }
        return link;
    }

    /** Goes through one session. */
    private void live(CompletableFuture<Long> registered) {
        Link link = stoppableLink();
        Registration registration = new Registration(client, link);
        try {
            Session session = registration.register(neighbourhood.enter(registration.id()));
            registered.complete(session.timeoutNanos());
            try {
                keepValid(session);
            } finally {
                session.end();
            }
            if (!stopRequested.isDone() && session.equals(latest)) {
                Log.warn(
                        "This member can no longer be sure of its session in " + client
                                + ". All that it held is lost. It joins again as soon as it can.",
                        null);
            }
        } catch (LinkEndedException e) {
            // Curator needs a moment to replace a handle whose session has expired.
            Futures.awaitUninterruptibly(stopRequested, PAUSE_AFTER_FAILURE_NANOS / 10);
        } finally {
            cleanUp(registration, link);
        }
    }

    /** No new session may begin before this has succeeded, since nobody would remove the old one's nodes later. */
    private void cleanUp(Registration registration, Link link) {
        while (true) {
            try {
                link.end();
                remove(registration, link.sibling());
                neighbourhood.leave();
                return;
            } catch (RuntimeException | Error e) {
                if (latest == null || stopRequested.isDone()) {
                    throw e;
                }
                pauseAfter(e);
            }
        }
    }

    /**
     * ZooKeeper's session may have survived, and would keep the nodes for ever, so even stopping does not cut the first
     * try short. If the client has given that session up, the servers may not have: the second try spares the others the
     * wait for its time-out.
     */
    private void remove(Registration registration, Link sameSession) {
        boolean removed = registration.remove(sameSession);
        while (!removed && !Futures.awaitUninterruptibly(stopRequested, PAUSE_AFTER_FAILURE_NANOS / 50)) {
            removed = registration.remove(stoppableLink());
        }
    }

    /** Returns when the session is over. */
    private void keepValid(Session session) {
        Validity validity = session.validity();
        CompletableFuture<?> ended = session.link().promise();
        CompletableFuture<?> heartbeat = completedFuture(true);
        while (!ended.isDone() && (!validity.hasBegun() || session.isValid())) {
            if (heartbeat.isDone()) {
                heartbeat = beat(session);
            }
            long nap = validity.intervalNanos();
            if (validity.hasBegun()) {
                publish(session);
                nap = Math.min(nap, session.remainingNanos());
            }
            CompletableFuture<Boolean> alarm = session.link().promise();
            Futures.awaitUninterruptibly(alarm, nap);
            alarm.complete(true);
        }
    }

    private static CompletableFuture<?> beat(Session session) {
        Moment sent = Moment.now();
        return session.write(List.of()).thenCompose(reply -> {
            if (!reply.isDone()) {
                return session.link()
                        .pause()
                        .thenCompose(again -> beat(session))
                        .thenApply(done -> true);
            }
            session.validity().acknowledged(sent, session.link().timeoutNanos());
            return completedFuture(true);
        });
    }

    private void publish(Session session) {
        if (!session.equals(latest)) {
            if (latest != null) {
                Log.info("Joined " + client + " again");
            }
            CompletableFuture<Session> awaited = next;
            CompletableFuture<Session> later = new CompletableFuture<>();
            neighbourhood.watch(session);
            // Nothing may fail from here on, or those who await the session would never hear of another.
            warned = false;
            latest = session;
            next = later;
            awaited.complete(session);
        }
    }
}
