package dev.conclave.chaos;

/** Where a fault can land. A worker has several threads, so it can be in several phases at once. */
enum Phase {
    /** A thread is inside {@code lock} or {@code tryLock}, which includes waiting. */
    ACQUIRING,
    /** A thread is between acquiring and {@code unlock}. */
    HOLDING,
    /** A thread is inside {@code unlock}. */
    RELEASING,
    /** The worker is pinned on a lock whose recorded owner is dead, so it is in the middle of taking that over. */
    RECOVERING,
    /** An entry of the name table bears the worker's mark or claim, so it is inside a reclaim or an insert. */
    RECLAIMING,
    /** The worker is pinned on the election's lock, so it is in the middle of becoming the leader. */
    ELECTING,
    /** The worker has seen that it leads, and has not begun to resign. */
    LEADING,
    /** A thread is inside a call on a lease. */
    LEASING,
    /** A thread is inside {@code propose}. */
    PROPOSING,
    /** A thread is inside {@code testAndSet}. */
    SETTING,
    /** A thread is retiring a consensus or a test-and-set object. */
    RETIRING,
    /** The worker is closing its member, or opening the next. */
    REJOINING,
    /** A thread awaits, has or closes a hold of a lock. */
    WITH_A_HOLD,
    /** A thread awaits, has or unlocks the read lock. */
    READING,
    /** A thread awaits, has, downgrades or unlocks the write lock. */
    WRITING,
    /** A thread awaits, has or closes a permit. */
    WITH_A_PERMIT,
    /** A thread is inside a call on the run-once object, its task included. */
    RUNNING_ONCE
}
