package dev.conclave.zookeeper.connection;

/** A request was cut short by the end of its link. It may have taken effect. Users never see this exception. */
public final class LinkEndedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LinkEndedException() {
        super("The session is over", null, false, false);
    }
}
