package dev.conclave.zookeeper.primitives;

import dev.conclave.LockLostException;
import dev.conclave.support.Log;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.queue.Claim;
import dev.conclave.zookeeper.queue.Claims;
import dev.conclave.zookeeper.session.Call;
import dev.conclave.zookeeper.session.Session;
import dev.conclave.zookeeper.session.Sessions;

/** Whether a member may start new work, and its leaving, which waits for what its callers still hold. */
public final class Lifecycle {
    private final Client client;
    private final Sessions sessions;
    private final Claims claims;
    private volatile boolean closed;

    /** Set once no claim can be granted any more, so that finding nothing held is final. */
    private volatile boolean drained;

    public Lifecycle(Client client, Sessions sessions, Claims claims) {
        this.client = client;
        this.sessions = sessions;
        this.claims = claims;
    }

    public boolean isClosed() {
        return closed;
    }

    /** Throws if the member is closed. */
    public void check() {
        if (closed) {
            throw closedException();
        }
    }

    private IllegalStateException closedException() {
        return new IllegalStateException("This member of " + client + " is closed. Open a new one.");
    }

    /** Begins a blocking call. */
    public Call call() {
        check();
        return new Call(client);
    }

    /** Waits, as part of a call, until the member has a session. */
    public Session session(Call call) {
        return call.await(sessions.ready());
    }

    /** Refuses new work, runs a step that ends the candidacies, and fails every claim that waits. */
    public void close(Runnable endCandidacies) {
        closed = true;
        endCandidacies.run();
        claims.close(this::closedException);
        drained = true;
        // All that is still held is held in this session, so no other is needed.
        sessions.latest().onEnd(() -> sessions.stop(0));
    }

    /**
     * Leaves the domain if the member is closed and holds nothing. Claims that were just cancelled get time to finish,
     * since a seat that one of them has taken would otherwise tell of a death.
     */
    public void leaveIfIdle() {
        if (drained && !claims.isAnyHeld()) {
            Futures.awaitUninterruptibly(claims.finished(), Claim.ANSWER_NANOS);
            sessions.stop(Claim.ANSWER_NANOS);
            Log.flush();
        }
    }

    LockLostException lost(Name name) {
        return new LockLostException(
                "The " + name + " was lost: this member could not be sure of its session in " + client
                        + ". Another member may hold it now, so what was done under it may have overlapped with that one's work.");
    }
}
