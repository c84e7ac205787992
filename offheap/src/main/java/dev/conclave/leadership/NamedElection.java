package dev.conclave.leadership;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.Leader;
import dev.conclave.LeadershipListener;
import dev.conclave.Member;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Kind;
import dev.conclave.directory.Name;
import dev.conclave.directory.NameDirectory;
import dev.conclave.leadership.LeaderBoard.Reign;
import dev.conclave.lock.Locks;
import dev.conclave.membership.Membership;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/** A handle on an election. */
public final class NamedElection implements Election {
    private final Name name;
    private final Membership membership;
    private final NameDirectory directory;
    private final Campaigns campaigns;

    public NamedElection(String name, Locks locks, Campaigns campaigns) {
        this.name = new Name(Kind.ELECTION, name);
        this.membership = locks.membership();
        this.directory = locks.names().directory();
        this.campaigns = campaigns;
    }

    @Override
    public String name() {
        return name.text();
    }

    @Override
    public Optional<Leader> leader() {
        while (true) {
            membership.lifecycle().check();
            Entry entry = directory.find(name);
            Reign reign = entry == null ? null : campaigns.boardOf(entry).reign();
            if (entry == null || reign == null) {
                return Optional.empty();
            }
            // With no follower around, nobody else would notice that the leader has died.
            if (NameDirectory.isNamed(membership.registers(), entry)
                    && !membership.undertaker().buryIfDead(reign.slot(), reign.incarnation())) {
                Optional<Member> member = membership.slots().member(reign.slot(), reign.incarnation());
                return member.map(
                        leader -> new Leader(leader, reign.term(), Instant.ofEpochMilli(reign.sinceMillis())));
            }
        }
    }

    @Override
    public Candidacy join() {
        return campaigns.join(name, null);
    }

    @Override
    public Candidacy join(LeadershipListener listener) {
        return campaigns.join(name, Objects.requireNonNull(listener, "listener"));
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
