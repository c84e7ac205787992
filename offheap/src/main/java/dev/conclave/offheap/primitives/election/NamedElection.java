package dev.conclave.offheap.primitives.election;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.Leader;
import dev.conclave.LeadershipListener;
import dev.conclave.Member;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.primitives.election.LeaderBoard.Reign;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/** A handle on an election. */
public final class NamedElection extends Handle implements Election {

    private final NameTable table;
    private final LeaderBoards boards;
    private final Slots slots;
    private final DeadMembers deadMembers;
    private final Campaigns campaigns;

    public NamedElection(
            String name,
            NameTable table,
            LeaderBoards boards,
            Slots slots,
            DeadMembers deadMembers,
            Campaigns campaigns,
            Lifecycle lifecycle) {
        super(new Name(Kind.ELECTION, name), lifecycle);
        this.table = table;
        this.boards = boards;
        this.slots = slots;
        this.deadMembers = deadMembers;
        this.campaigns = campaigns;
    }

    @Override
    public Optional<Leader> leader() {
        while (true) {
            lifecycle.check();
            Entry entry = table.find(name);
            Reign reign = entry == null ? null : boards.at(entry).reign();
            if (entry == null || reign == null) {
                return Optional.empty();
            }
            // With no follower around, nobody else would notice that the leader has died.
            if (table.isNamed(entry) && !deadMembers.evictIfDead(reign.slot(), reign.incarnation())) {
                Optional<Member> member = slots.member(reign.slot(), reign.incarnation());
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
}
