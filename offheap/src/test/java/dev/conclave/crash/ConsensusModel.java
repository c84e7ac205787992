package dev.conclave.crash;

import static dev.conclave.crash.Model.require;

import dev.conclave.Conclave;
import dev.conclave.Consensus;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;

/** One consensus object. No value is proposed twice, so one that was left behind in a reused entry would show. */
final class ConsensusModel implements Model {
    private final SplittableRandom random;
    private final Conclave witness;
    private final Consensus.Algorithm algorithm;
    private final String name;
    private final Set<String> proposed = new HashSet<>();

    private int proposals;
    private String decided;

    ConsensusModel(SplittableRandom random, Conclave witness, Consensus.Algorithm algorithm) {
        this.random = random;
        this.witness = witness;
        this.algorithm = algorithm;
        this.name = algorithm.name();
    }

    @Override
    public Move next(Mortal actor) {
        if (decided != null && random.nextInt(3) > 0) {
            return new Move("retire a decision", name, () -> retire(actor.member)).ifCrashed(() -> {
                look();
                retire(witness);
            });
        }
        return new Move("propose, " + algorithm, name, () -> propose(actor.member))
                .rivalledBy(this::propose)
                .ifCrashed(this::look);
    }

    private void propose(Conclave member) {
        String value = "a value of several registers, number " + ++proposals;
        proposed.add(value);
        learn(member.consensus(name, algorithm).propose(value));
    }

    private void look() {
        witness.consensus(name).decidedString().ifPresent(this::learn);
    }

    private void learn(String value) {
        require(proposed.contains(value), "Nobody proposed the decision");
        require(decided == null || decided.equals(value), "Two decisions");
        decided = value;
    }

    private void retire(Conclave member) {
        member.consensus(name).retire();
        proposed.clear();
        decided = null;
        look();
    }

    @Override
    public void drain() {
        propose(witness);
        retire(witness);
    }
}
