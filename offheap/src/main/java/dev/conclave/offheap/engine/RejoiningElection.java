package dev.conclave.offheap.engine;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.Leader;
import dev.conclave.LeadershipListener;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import java.util.Objects;
import java.util.Optional;

/** An election whose candidacies resume after the member has rejoined. */
final class RejoiningElection extends RejoiningHandle<Election> implements Election {
    private final RejoiningCandidacies candidacies;

    RejoiningElection(String name, Latest latest, RejoiningCandidacies candidacies) {
        super("election", name, latest);
        this.candidacies = candidacies;
    }

    @Override
    Election handleOf(DomainMember member) {
        return member.primitives().election(name());
    }

    @Override
    public Optional<Leader> leader() {
        return target().leader();
    }

    @Override
    public Candidacy join() {
        return candidacies.join(new Name(Kind.ELECTION, name()), null);
    }

    @Override
    public Candidacy join(LeadershipListener listener) {
        return candidacies.join(new Name(Kind.ELECTION, name()), Objects.requireNonNull(listener, "listener"));
    }
}
