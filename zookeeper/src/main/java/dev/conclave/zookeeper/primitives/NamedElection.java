package dev.conclave.zookeeper.primitives;

import static java.util.Objects.requireNonNull;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.Leader;
import dev.conclave.LeadershipListener;
import dev.conclave.support.NamedHandle;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.SeatRecord;
import dev.conclave.zookeeper.session.Call;
import dev.conclave.zookeeper.status.StatusReader;
import java.util.Optional;

/** A handle on an election. */
public final class NamedElection extends NamedHandle implements Election {
    private final Name name;
    private final Lifecycle lifecycle;
    private final Campaigns campaigns;

    public NamedElection(Name name, Lifecycle lifecycle, Campaigns campaigns) {
        super(lifecycle, name, name.text());
        this.name = name;
        this.lifecycle = lifecycle;
        this.campaigns = campaigns;
    }

    @Override
    public Optional<Leader> leader() {
        Call call = lifecycle.call();
        return call.await(StatusReader.seat(lifecycle.session(call), name, DomainNodes.LEADER))
                .flatMap(SeatRecord::asLeader);
    }

    @Override
    public Candidacy join() {
        return campaigns.join(name, null);
    }

    @Override
    public Candidacy join(LeadershipListener listener) {
        return campaigns.join(name, requireNonNull(listener, "listener"));
    }
}
