package dev.conclave;

/**
 * Hears that a member has failed closed, and what comes of it. The calls come in order, on a thread that serves this
 * member alone. One that throws is logged.
 */
public interface FailureListener {
    /**
     * The member has stopped leading and refuses new work. On one host it lets no successor in before this call has
     * returned, so a listener may wait here for work that the member cannot see. On ZooKeeper it holds nobody back.
     */
    default void failed(String reason) {}

    /**
     * The member cannot get back by itself: it does not {@linkplain Conclave.Builder#rejoin rejoin}, or has tried for
     * five seconds. In the second case it goes on trying. Waiting for this process's own holds does not count.
     */
    default void stuck(String reason) {}

    /** The member works again, and its candidacies have resumed. */
    default void rejoined() {}
}
