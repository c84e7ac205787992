package dev.conclave;

/**
 * One of a {@link FencedSemaphore}'s permits. Each index is a lock of its own: tokens rise, and deaths are reported,
 * from one holder of an index to the next.
 */
public interface Permit extends Hold {
    /** Returns a number from 0 to {@code permits - 1} that no other open permit of this semaphore has. */
    int index();
}
