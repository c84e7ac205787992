package dev.conclave;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A read-only view of a domain's read-write locks, semaphores and run-once objects, beside {@link DomainStatus}. Idle
 * ones are left out. Objects are sorted by name, and members by slot. Names may hold control characters, so escape
 * them for display, and one of more than 251 bytes may be shown cut short.
 *
 * @param readWriteLocks those that are held, or whose writer died
 * @param semaphores those with a permit that is held, or whose holder died
 * @param onces those that are running or done, or whose runner died
 */
public record SynchronizerStatus(
        List<ReadWriteLockState> readWriteLocks, List<SemaphoreState> semaphores, List<OnceState> onces) {
    /** The status of a domain that has none. */
    public static final SynchronizerStatus EMPTY = new SynchronizerStatus(List.of(), List.of(), List.of());

    /** Copies the lists. */
    public SynchronizerStatus {
        readWriteLocks = List.copyOf(readWriteLocks);
        semaphores = List.copyOf(semaphores);
        onces = List.copyOf(onces);
    }

    /**
     * A read-write lock.
     *
     * @param name the lock's name
     * @param writer the member that holds the write lock
     * @param waitingWriter the member that keeps new readers out, and waits for the present ones
     * @param readers the members in which at least one thread holds the read lock
     * @param writerDied whether the last writer died, and no other has taken its place yet
     */
    public record ReadWriteLockState(
            String name,
            Optional<Member> writer,
            Optional<Member> waitingWriter,
            List<Member> readers,
            boolean writerDied) {
        /** Copies the list. */
        public ReadWriteLockState {
            readers = List.copyOf(readers);
        }
    }

    /**
     * A semaphore.
     *
     * @param name the semaphore's name
     * @param permits how many permits it has, or 0 if no live member uses it, so that any number may be named next
     * @param held the permits that were taken and not closed, by index
     * @param waiting the members in which somebody waits for a permit
     */
    public record SemaphoreState(String name, int permits, List<HeldPermit> held, List<Member> waiting) {
        /** Copies the lists. */
        public SemaphoreState {
            held = List.copyOf(held);
            waiting = List.copyOf(waiting);
        }
    }

    /**
     * A permit that was taken and not closed.
     *
     * @param index its index
     * @param holder its holder, or empty if that died, which leaves the permit free
     * @param token the fencing token of this hold
     * @param since when it was taken, to within a second
     */
    public record HeldPermit(int index, Optional<Member> holder, long token, Instant since) {}

    /**
     * A run-once object. If it is not done and has no runner, its runner died.
     *
     * @param name the object's name
     * @param done whether a task has succeeded
     * @param runner the member whose task is running
     */
    public record OnceState(String name, boolean done, Optional<Member> runner) {}
}
