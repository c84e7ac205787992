package dev.conclave.support;

import dev.conclave.Conclave;
import java.time.Duration;
import java.util.Optional;

/** What the tools need of a member that holds things only while it has a session. They know no such engine's classes. */
public interface SessionMember extends Conclave {
    /** Names the domain and its servers in a message. It holds no secret. */
    String label();

    /** For how long the present session is certain to last, or zero if there is none. */
    Duration validFor();

    Duration sessionTimeout();

    /** The member of the host engine whose death lets a neighbour end the session early, if there is one. */
    Optional<Conclave> hostMember();
}
