package dev.conclave.offheap.primitives.hold;

/** A claim that ends in a hold. */
public interface FencedClaim extends Claim {
    String name();

    /** Known once the claim is granted. */
    long token();

    /** Known once the claim is granted. */
    boolean previousHolderDied();

    Events events();

    /** Waits on the calling thread, as {@link Lines#await} does. */
    default boolean await(Lines lines, long timeoutNanos) throws InterruptedException {
        return lines.await(this, timeoutNanos);
    }
}
