package dev.conclave.crash;

import static dev.conclave.crash.Model.require;

import dev.conclave.Conclave;
import java.util.SplittableRandom;

/** One test-and-set object. A caller that has crashed may be its winner, and never know. */
final class FlagModel implements Model {
    private static final String NAME = "flag";

    private final SplittableRandom random;
    private final Conclave witness;

    private int callers;
    private int losers;
    private boolean won;

    FlagModel(SplittableRandom random, Conclave witness) {
        this.random = random;
        this.witness = witness;
    }

    @Override
    public Move next(Mortal actor) {
        if (callers > 0 && random.nextInt(3) > 0) {
            return new Move("retire a flag", NAME, () -> retire(actor.member)).ifCrashed(() -> retire(witness));
        }
        return new Move("testAndSet", NAME, () -> contend(actor.member)).rivalledBy(this::contend);
    }

    private void contend(Conclave member) {
        boolean late = won || losers > 0;
        callers++;
        if (member.testAndSet(NAME).testAndSet()) {
            require(++losers < callers, "Every caller of testAndSet lost");
        } else {
            require(!won, "Two winners of testAndSet");
            require(!late, "A flag was won after a caller had found it set");
            won = true;
        }
        require(witness.testAndSet(NAME).isSet(), "A flag is not set after testAndSet");
    }

    private void retire(Conclave member) {
        member.testAndSet(NAME).retire();
        require(!witness.testAndSet(NAME).isSet(), "A retired flag is still set");
        callers = 0;
        losers = 0;
        won = false;
    }

    @Override
    public void drain() {
        contend(witness);
        retire(witness);
    }
}
