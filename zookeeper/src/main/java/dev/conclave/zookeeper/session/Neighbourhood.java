package dev.conclave.zookeeper.session;

import dev.conclave.zookeeper.layout.MemberRecord;

/** What lets the members on one host end each other's sessions early. Only the sessions' thread calls it. */
public interface Neighbourhood extends AutoCloseable {
    /** Prepares for a session that has no node yet, and returns its {@linkplain MemberRecord#place place}. */
    String enter(String session);

    /** Looks out for dead neighbours for as long as this session lasts. */
    void watch(Session session);

    /** Undoes {@link #enter}, once the session is over. */
    void leave();

    @Override
    void close();
}
