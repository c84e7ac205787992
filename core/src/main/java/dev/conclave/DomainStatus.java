package dev.conclave;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A read-only view of a domain. Names come from a shared file and may hold control characters, so escape them for
 * display. Objects are sorted by name, and members by slot.
 *
 * @param domain the domain's name
 * @param directory where its files are, or the empty path if its engine has none
 * @param settings its settings, which are also its capacities
 * @param members the members that are alive, or not known to be dead
 * @param locks the locks that are held, or whose holder died and has no successor yet
 * @param elections the elections that have a candidate
 * @param leases the leases that have not expired
 * @param testAndSets the names of the test-and-set objects that are set
 * @param decisions the consensus objects
 * @param namesInUse how much of {@link DomainSettings#names} is in use; idle names do not count
 */
public record DomainStatus(
        String domain,
        Path directory,
        DomainSettings settings,
        List<Member> members,
        List<HeldLock> locks,
        List<ElectionState> elections,
        List<HeldLease> leases,
        List<String> testAndSets,
        List<Decision> decisions,
        int namesInUse) {

    /** Copies the lists. */
    public DomainStatus {
        members = List.copyOf(members);
        locks = List.copyOf(locks);
        elections = List.copyOf(elections);
        leases = List.copyOf(leases);
        testAndSets = List.copyOf(testAndSets);
        decisions = List.copyOf(decisions);
    }

    /**
     * A lock that was acquired and not released.
     *
     * @param name the lock's name
     * @param holder its holder, or empty if that died
     * @param token the fencing token of this hold
     * @param since when it was acquired, to within a second
     */
    public record HeldLock(String name, Optional<Member> holder, long token, Instant since) {}

    /**
     * An election with at least one candidate.
     *
     * @param name the election's name
     * @param leader who leads, or empty during a vacancy
     * @param candidates how many members have joined, the leader included
     */
    public record ElectionState(String name, Optional<Leader> leader, int candidates) {}

    /**
     * A lease that has not expired.
     *
     * @param name the lease's name
     * @param token its token
     * @param expires when it ends, unless it is extended or released
     */
    public record HeldLease(String name, long token, Instant expires) {}

    /**
     * A consensus object.
     *
     * @param name the object's name
     * @param algorithm its algorithm
     * @param value the decided {@link String} or {@link Long}, or empty while no proposal has finished
     */
    public record Decision(String name, Consensus.Algorithm algorithm, Optional<Object> value) {}
}
