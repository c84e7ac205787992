package dev.conclave.crash;

import static dev.conclave.crash.Model.require;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Leader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** One election. Its terms begin on the candidates' agent threads, whose steps count like the caller's. */
final class ElectionModel implements Model {
    private static final String NAME = "election";

    private final SplittableRandom random;
    private final Conclave witness;
    private final Map<Conclave, Candidacy> candidates = new HashMap<>();

    private Candidacy leader;
    private long term;

    ElectionModel(SplittableRandom random, Conclave witness) {
        this.random = random;
        this.witness = witness;
    }

    @Override
    public Move next(Mortal actor) {
        Conclave member = actor.member;
        // Most members die young, so without the witness a candidate would seldom meet another.
        if (random.nextInt(4) == 0) {
            toggle(witness);
        }
        if (!candidates.containsKey(member)) {
            if (random.nextBoolean()) {
                return settling(candidates.isEmpty() ? "join and lead" : "join", actor, () -> toggle(member));
            }
            toggle(member);
        }
        awaitLeader(actor.tripwire);
        if (random.nextInt(4) == 0) {
            return settling("leave an election", actor, () -> toggle(member));
        }
        return settling(candidates.get(member).equals(leader) ? "resign" : "take over", actor, () -> {
            Candidacy resigning = leader;
            leader = null;
            resigning.resign();
        });
    }

    private void toggle(Conclave member) {
        if (candidates.containsKey(member)) {
            candidates.remove(member).close();
        } else {
            candidates.put(member, member.election(NAME).join());
        }
    }

    private Move settling(String operation, Mortal actor, Runnable change) {
        return new Move(operation, NAME, () -> {
            change.run();
            awaitLeader(actor.tripwire);
        });
    }

    private void awaitLeader(Tripwire actor) {
        actor.awaitUnlessTripped(() -> candidates.isEmpty() || hasLeader(), "nobody leads");
    }

    /** Only this thread ends a term, so two candidates that it sees leading, one after the other, lead at once. */
    private boolean hasLeader() {
        List<Conclave> leading = candidates.keySet().stream()
                .filter(member -> candidates.get(member).isLeader())
                .toList();
        require(leading.size() <= 1, "Two leaders");
        leading.forEach(this::check);
        return !leading.isEmpty();
    }

    private void check(Conclave member) {
        Candidacy now = candidates.get(member);
        require(now.equals(leader) ? now.term() == term : now.term() > term, "A term did not rise");
        require(now.equals(leader) || leader == null || !candidates.containsValue(leader), "A live leader was deposed");
        leader = now;
        term = now.term();
        Leader shown = witness.election(NAME).leader().orElse(null);
        require(
                shown != null && shown.term() == term && shown.member().equals(member.member()),
                "An onlooker sees another leader");
    }

    @Override
    public void gone(Conclave member) {
        Candidacy candidacy = candidates.remove(member);
        require(candidacy == null || !candidacy.isLeader(), "A member that is gone still leads");
    }

    @Override
    public void drain() {
        if (candidates.isEmpty()) {
            toggle(witness);
        }
        awaitLeader(new Tripwire());
        toggle(witness);
    }
}
