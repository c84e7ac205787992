package dev.conclave;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One member of a domain. By default, the processes on one host that open the same domain in the same directory
 * coordinate through a memory-mapped file; {@link Builder#engine(String)} chooses another engine. Two instances in one
 * JVM are two members, and exclude each other.
 *
 * <p><b>Names.</b> A name is any well-formed Unicode text of 1 to 255 bytes in UTF-8, compared exactly; any other
 * throws {@link IllegalArgumentException}. Each kind of object has names of its own. Handles are cheap and hold no
 * resource. All of a member's handles of one kind and name refer to one object, and are equal.
 *
 * <p><b>Failure.</b> A member whose files are deleted or replaced fails closed: it stops leading, and its operations
 * throw {@link ConclaveException} until it is closed or has {@linkplain Builder#rejoin rejoined}. It lets go of the
 * domain once it holds no lock, and each candidacy that was leading has {@linkplain Candidacy#resign resigned} or closed.
 */
public interface Conclave extends AutoCloseable {
    /** Joins a domain in its default directory, as {@code builder(domain).open()} does. */
    static Conclave open(String domain) {
        return builder(domain).open();
    }

    /**
     * Starts to describe a member.
     *
     * @param domain 1 to 64 ASCII letters, digits, dots, hyphens and underscores, not starting with a dot
     * @throws IllegalArgumentException if {@code domain} is not such a name
     */
    static Builder builder(String domain) {
        return new MemberBuilder(domain);
    }

    /** Returns the lock with this name. The name takes room in the domain only while it is in use. */
    FencedLock lock(String name);

    /** Returns the read-write lock with this name, which has nothing to do with the plain lock of that name. */
    default FencedReadWriteLock readWriteLock(String name) {
        throw new UnsupportedOperationException(getClass().getName() + " has no read-write locks");
    }

    /**
     * Returns the semaphore with this name. All who use it at one time must name the same number of permits.
     *
     * @throws IllegalArgumentException unless {@code permits} is from 1 to {@value FencedSemaphore#MAX_PERMITS}
     */
    default FencedSemaphore semaphore(String name, int permits) {
        throw new UnsupportedOperationException(getClass().getName() + " has no semaphores");
    }

    /** Returns the run-once object with this name. */
    default Once once(String name) {
        throw new UnsupportedOperationException(getClass().getName() + " has no run-once objects");
    }

    /** Returns the election with this name, without joining it. */
    Election election(String name);

    /** Returns the lease with this name. */
    Lease lease(String name);

    /** Returns the one-shot test-and-set object with this name. */
    TestAndSet testAndSet(String name);

    /** Returns the consensus object with this name, which uses the solo-fast algorithm. */
    default Consensus consensus(String name) {
        return consensus(name, Consensus.Algorithm.SOLO_FAST);
    }

    /** Returns the consensus object with this name. All its proposers must name the same algorithm. */
    Consensus consensus(String name, Consensus.Algorithm algorithm);

    /** Describes this member, with the back end that it uses. */
    Member member();

    /** Reads who is in the domain and what they hold. It blocks nobody, so it is not an atomic snapshot. */
    DomainStatus status();

    /**
     * Tells, by the lock's name, which member has waited longest for each lock that another member holds. It is for
     * people to read: a waiter shows only after some milliseconds, and one that was killed can be mistaken for the next
     * member in its slot. An engine that does not know returns none.
     */
    default Map<String, Member> longestWaiters() {
        return Map.of();
    }

    /**
     * Forgets that a lock's holder died, so that its name takes no more room. The next holder is not told of the death,
     * and its token is still greater. This may take the lock for a moment, but never from a live holder.
     *
     * <p>Conclave's own engines also forget a dead writer, the dead holders of permits and a dead runner, in the
     * read-write lock, semaphore and run-once object of that name. A task that is done stays done.
     *
     * @return false if nothing of that name has a dead holder, or another member is taking it over
     */
    default boolean forgetDeadHolder(String lock) {
        return DeadHolders.forget(this, lock);
    }

    /** Does {@link #forgetDeadHolder} for every name with a dead holder, and returns those that it forgot. */
    default List<String> forgetDeadHolders() {
        return DeadHolders.forgetAll(this);
    }

    /** Reads the read-write locks, semaphores and run-once objects, as {@link #status} reads the rest. */
    default SynchronizerStatus synchronizers() {
        return SynchronizerStatus.EMPTY;
    }

    /** Counts this member's lock acquisitions so far, by how they were won. */
    long wins(WinPath path);

    /** Reports this member's activity to an observer from now on. A member without one reads no clock when it locks. */
    void addObserver(ConclaveObserver observer);

    /** Stops reporting to an observer. It does nothing if the observer is unknown, and works after {@link #close}. */
    void removeObserver(ConclaveObserver observer);

    /** Tells a listener from now on when this member fails closed. A member that cannot fail ignores it. */
    default void addFailureListener(FailureListener listener) {}

    /** Stops telling a listener. It does nothing if the listener is unknown, and works after {@link #close}. */
    default void removeFailureListener(FailureListener listener) {}

    /**
     * Leaves the domain: closes every candidacy, and wakes every waiter with an {@link IllegalStateException}. A thread
     * that holds a lock keeps it, and can read its token and unlock; the member stays in the domain until then. From
     * now on {@link Candidacy#isLeader} is false, closing again does nothing, and any other use throws
     * {@link IllegalStateException}.
     */
    @Override
    void close();

    /**
     * Describes a member. Each method throws {@link IllegalArgumentException} for a value out of its range. A builder
     * is not safe for use by several threads.
     *
     * <p>The {@linkplain DomainSettings domain's settings} are fixed by the member that creates it. A later member
     * adopts those that it does not name, and must agree on those that it does.
     */
    interface Builder {
        /**
         * Chooses the engine by its address. Members of different engines never exclude each other.
         *
         * <ul>
         *   <li>{@code host}, the default, coordinates the processes of one host through files.
         *   <li>{@code memory} coordinates the members in this JVM, for tests. It ignores the directory, the group and
         *       the back end. The domains at {@code memory://name} are apart from those at any other address.
         *   <li>{@code zookeeper://zk1:2181,zk2:2181/path} coordinates several hosts, and needs the dependency {@code
         *       conclave-zookeeper}.
         * </ul>
         *
         * @throws IllegalArgumentException if the address is malformed, or its engine is not on the class path
         */
        default Builder engine(String address) {
            throw new UnsupportedOperationException(getClass().getName() + " cannot choose an engine");
        }

        /** Uses an engine that the caller has set up, for what an address cannot say. */
        default Builder engine(ConclaveEngine engine) {
            throw new UnsupportedOperationException(getClass().getName() + " cannot choose an engine");
        }
        /**
         * Sets the directory of the domain's files, on a local file system. It is created if missing, and may serve
         * several domains. The default is {@code /dev/shm/conclave-<domain>}, or the same name in the temporary
         * directory where there is no {@code /dev/shm}.
         */
        Builder directory(Path directory);

        /**
         * Shares the domain with a group of users, which every member must name. By default only its owner can join.
         */
        Builder group(String group);

        /** Sets how many members the domain holds at once: 1 to 1,024, by default 64. */
        Builder members(int members);

        /**
         * Sets how many locks, elections, leases and test-and-set objects can be in use at once: 1 to 500,000, by
         * default 4,096. A run-once object, each permit, a semaphore and a read-write lock count too, and the last once
         * more for each of up to eight members that read.
         */
        Builder names(int names);

        /** Sets how many consensus objects the domain holds: 0 to 100,000, by default 512. */
        Builder decisions(int decisions);

        /**
         * Sets how many of the consensus objects can be randomized: at most {@link #decisions}, and by default 100 or
         * that number, whichever is less.
         */
        Builder randomizedDecisions(int randomizedDecisions);

        /** Sets the algorithm that decides who wins. The default is {@link Strategy#COMBINED}. */
        Builder strategy(Strategy strategy);

        /**
         * Sets K, the number of levels ahead of the combined strategy's fallback, counting the fast path: 1 to 32, by
         * default 4. Every value is equally safe.
         */
        Builder chainLength(int chainLength);

        /** Sets how this member accesses the file. The default is {@link Backend#AUTO}. Members may differ. */
        Builder backend(Backend backend);

        /**
         * Lets followers depose this member when, as a leader, it shows no sign of running for this long: 10
         * milliseconds to 365 days. By default a live leader on one host is never deposed. It has no effect on locks,
         * nor on ZooKeeper, where the session's time-out deposes a leader.
         */
        Builder leaderLease(Duration leaderLease);

        /**
         * Has the member join again by itself after its files were deleted or replaced, as soon as it and every former
         * peer have provably let go or died. Until then its operations throw {@link ConclaveException}. It is off by
         * default, and only the engine {@code host} has files to lose.
         *
         * <p>Handles, candidacies and observers carry on, and leases keep their tokens. Handles of test-and-set and
         * consensus objects that were used in the lost files throw.
         *
         * <p>With this option, <b>a leader's work must be over when its listener returns from {@link
         * LeadershipListener#revoked}</b>. A leader without a listener says so by {@link Candidacy#resign}.
         */
        default Builder rejoin(boolean rejoin) {
            throw new UnsupportedOperationException(getClass().getName() + " cannot rejoin");
        }

        /**
         * Joins the domain, and creates it if it does not exist. It ignores and keeps the thread's interrupt status.
         *
         * @throws SettingMismatchException if the domain exists with another value of a setting named here
         * @throws DomainFullException if every member's slot is taken
         * @throws ConclaveException if the files are damaged, not this user's, or on an unsuitable file system; or if
         *     the ensemble cannot be reached or denies access
         * @throws IllegalArgumentException if the settings contradict each other, or need a file of 2 GiB or more
         */
        Conclave open();

        /**
         * Reads the domain's status without joining it. It takes no slot, creates and changes no file, and works when
         * every member is dead. Of this builder's settings it uses only the engine and the directory.
         *
         * @throws ConclaveException if the domain does not exist or cannot be read
         */
        DomainStatus inspect();

        /** Reads the read-write locks, semaphores and run-once objects, as {@link #inspect} reads the rest. */
        default SynchronizerStatus inspectSynchronizers() {
            return SynchronizerStatus.EMPTY;
        }
    }
}
