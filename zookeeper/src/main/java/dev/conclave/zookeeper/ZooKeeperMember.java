package dev.conclave.zookeeper;

import dev.conclave.Conclave;
import dev.conclave.zookeeper.engine.EnsembleMember;
import java.time.Duration;
import java.util.Optional;

/** A member of the ZooKeeper engine, with what a supervisor of other processes needs beyond {@link Conclave}. */
public final class ZooKeeperMember {
    private final EnsembleMember member;

    private ZooKeeperMember(EnsembleMember member) {
        this.member = member;
    }

    /** Returns this view of a member, or nothing if the member is of another engine. */
    public static Optional<ZooKeeperMember> of(Conclave member) {
        return member instanceof EnsembleMember own ? Optional.of(new ZooKeeperMember(own)) : Optional.empty();
    }

    /**
     * Returns for how long this member keeps all that it holds now, even if it never hears from the ensemble again, or
     * zero if it has no session. Work that cannot check for itself must have been stopped by then.
     *
     * <p>While all is well it stays above two fifths of the {@linkplain #sessionTimeout time-out}. A new session makes it
     * positive again, so read it first, and then check that the hold is still valid.
     */
    public Duration validFor() {
        return member.validFor();
    }

    /** Returns the time-out that the ensemble gave this member's latest session. */
    public Duration sessionTimeout() {
        return member.sessionTimeout();
    }

    /**
     * Returns the member of the host engine through which neighbours learn of this process's death, if there is one.
     * For as long as the host engine counts it as alive, no neighbour ends this member's session. Do not close it.
     */
    public Optional<Conclave> hostMember() {
        return member.hostMember();
    }
}
