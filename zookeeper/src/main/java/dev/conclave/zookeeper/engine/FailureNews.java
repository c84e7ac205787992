package dev.conclave.zookeeper.engine;

import static java.util.Objects.requireNonNull;

import dev.conclave.support.BackgroundWriter;
import dev.conclave.support.FailureListeners;
import dev.conclave.support.Log;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.primitives.Lifecycle;
import dev.conclave.zookeeper.session.Session;
import dev.conclave.zookeeper.session.Sessions;

/** Tells a member's failure listeners of each session that is lost, and of the next, in order and on a thread of their own. */
final class FailureNews {
    private final FailureListeners listeners;
    private final Sessions sessions;
    private final Lifecycle lifecycle;
    private final String reason;
    private final BackgroundWriter calls;

    FailureNews(FailureListeners listeners, Sessions sessions, Lifecycle lifecycle, Client client) {
        this.listeners = listeners;
        this.sessions = sessions;
        this.lifecycle = lifecycle;
        this.reason = "it could not be sure of its session in " + client;
        this.calls = new BackgroundWriter("conclave-failures-" + client.domain(), Log::error);
    }

    void follow(Session session) {
        session.onEnd(() -> {
            if (!lifecycle.isClosed()) {
                calls.add(() -> listeners.failed(reason));
                Futures.whenDone(sessions.ready(), (next, never) -> {
                    calls.add(listeners::rejoined);
                    follow(requireNonNull(next));
                });
            }
        });
    }
}
