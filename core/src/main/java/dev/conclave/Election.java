package dev.conclave;

import java.util.Optional;

/** Chooses one leader among the members that have joined, and another when it resigns or dies. */
public interface Election {
    /** Returns the election's name. */
    String name();

    /** Returns who leads now, if anybody does. There is no need to join first. */
    Optional<Leader> leader();

    /**
     * Makes this member a candidate until the candidacy is closed. It returns without waiting for a result.
     *
     * @throws IllegalStateException if this member is a candidate in this election already
     * @throws DomainFullException if the domain has no room for the name
     */
    Candidacy join();

    /** As {@link #join()}, and tells {@code listener} each time that this member gains or loses the leadership. */
    Candidacy join(LeadershipListener listener);
}
