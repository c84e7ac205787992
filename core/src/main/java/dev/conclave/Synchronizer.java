package dev.conclave;

/** What a {@link ConclaveObserver} hears about, besides plain locks and elections. */
public enum Synchronizer {
    /** The shared side of a {@link FencedReadWriteLock}. */
    READ_LOCK,
    /** The exclusive side of a {@link FencedReadWriteLock}. */
    WRITE_LOCK,
    /** A permit of a {@link FencedSemaphore}. */
    SEMAPHORE,
    /** The right to run the task of a {@link Once}. A caller that finds it done is not reported. */
    ONCE
}
