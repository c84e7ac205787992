package dev.conclave.crash;

import static dev.conclave.crash.Model.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Consensus;
import dev.conclave.DomainStatus;
import dev.conclave.Strategy;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.memory.Crash;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.testing.Inside;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** One domain's life: members come, work and crash, and a witness that never crashes audits what is left. */
final class CrashRun implements AutoCloseable {
    private static final int MORTALS = 3;

    /** Beside the busy locks: the election, the lease, the flag, and an entry each for an actor and its rival. */
    private static final int NAMES = LockModel.MAX_BUSY + 6;

    private static final int DECISIONS = 6;
    private static final int MOVES_SHOWN = 30;

    private final long seed;
    private final SplittableRandom random;
    private final Strategy strategy;
    private final BiFunction<DomainLayout, CasRegisters, CasRegisters> fault;
    private final Map<String, Integer> crashes;
    private final Conclave witness;
    private final LockModel locks;
    private final List<Model> models = new ArrayList<>();
    private final int names;
    private final List<Mortal> living = new ArrayList<>();
    private final Map<String, Integer> latestSteps = new HashMap<>();
    private final Deque<String> history = new ArrayDeque<>();

    private int born;

    /**
     * Opens the domain.
     *
     * @param synchronizers whether to use those too, whose entries leave the locks more room
     * @param fault stands between each member's code and its tripwire
     * @param crashes counts the crashes by operation
     */
    CrashRun(
            long seed,
            boolean synchronizers,
            BiFunction<DomainLayout, CasRegisters, CasRegisters> fault,
            Map<String, Integer> crashes) {
        this.seed = seed;
        this.random = new SplittableRandom(seed);
        this.strategy = List.of(Strategy.values()).get(Math.floorMod(seed, Strategy.values().length));
        this.fault = fault;
        this.crashes = crashes;
        this.names = NAMES + (synchronizers ? SynchronizerModel.ENTRIES : 0);
        witness = open(new Tripwire());
        locks = new LockModel(random, witness);
        models.addAll(List.of(
                locks,
                new ElectionModel(random, witness),
                new LeaseModel(random, witness),
                new FlagModel(random, witness),
                new ConsensusModel(random, witness, Consensus.Algorithm.SOLO_FAST),
                new ConsensusModel(random, witness, Consensus.Algorithm.RANDOMIZED)));
        if (synchronizers) {
            models.add(new SynchronizerModel(random, witness));
        }
    }

    private Conclave open(Tripwire tripwire) {
        return Conclave.builder("crashes-" + seed)
                .engine(Inside.memory(storage -> fault.apply(storage.layout(), tripwire.over(storage.registers()))))
                .members(MORTALS + 1)
                .names(names)
                .decisions(DECISIONS)
                .randomizedDecisions(DECISIONS / 2)
                .strategy(strategy)
                .open();
    }

    /** Plays until so many members have crashed, and then audits the domain. */
    void play(int count) {
        try {
            for (int crashed = 0; crashed < count; ) {
                crashed += move() ? 1 : 0;
            }
            audit();
        } catch (AssertionError | RuntimeException | InterruptedException e) {
            throw new AssertionError(
                    e.getMessage() + "\nwith -Dconclave.seed=" + seed + " (" + strategy + "), after:\n"
                            + String.join("\n", history),
                    e);
        }
    }

    /** An empty seat is filled only by chance, so that a dead member is often found by a call that it is in the way of. */
    private boolean move() throws InterruptedException {
        int seat = random.nextInt(MORTALS);
        if (seat >= living.size()) {
            Mortal joiner = new Mortal(++born);
            living.add(joiner);
            return make(joiner, new Move("open", "", () -> joiner.member = open(joiner.tripwire)));
        }
        Mortal actor = living.get(seat);
        if (random.nextInt(25) == 0) {
            boolean crashed = make(actor, locks.close(actor.member));
            if (!crashed) {
                remove(actor);
            }
            return crashed;
        }
        Model model = random.nextInt(3) == 0 ? locks : models.get(random.nextInt(models.size()));
        return make(actor, model.next(actor));
    }

    /** Tells whether the actor crashed. The steps are chosen among as many as this operation took when last left alone. */
    private boolean make(Mortal actor, Move move) throws InterruptedException {
        int expected = latestSteps.getOrDefault(move.operation(), 0);
        double whereToTrip = random.nextDouble();
        boolean doomed = random.nextInt(move.operation().equals("open") ? 12 : 3) == 0 && expected > 0;
        int tripAt = doomed ? (int) (whereToTrip * expected) : Tripwire.NEVER;
        int pauseAt =
                random.nextInt(3) == 0 ? (int) (random.nextDouble() * Math.min(tripAt, expected)) : Tripwire.NEVER;
        Mortal other = living.get(random.nextInt(living.size()));
        Conclave rival = other.equals(actor) ? witness : other.member;

        note(actor + ": " + move.operation() + " " + move.object() + (doomed ? ", to crash at step " + tripAt : ""));
        actor.tripwire.arm(tripAt, pauseAt, () -> {
            note("  at step " + pauseAt + ", " + (other.equals(actor) ? "the witness" : other) + " acts");
            move.rival().accept(rival);
        });
        try {
            move.call().run();
        } catch (Tripwire.Tripped expectedIfDoomed) {
            require(doomed, "A member that was not to crash has tripped");
        } finally {
            int steps = actor.tripwire.disarm();
            if (!doomed) {
                latestSteps.put(move.operation(), steps);
            }
        }
        if (!actor.tripwire.hasTripped()) {
            return false;
        }
        note("  crashed");
        crash(actor);
        move.afterCrash().run();
        crashes.merge(move.operation(), 1, Integer::sum);
        return true;
    }

    private void crash(Mortal victim) {
        // One that tripped while it opened has no handle, and has died with its slot taken.
        if (victim.member != null) {
            Crash.of(victim.member);
            victim.member.close();
        }
        remove(victim);
    }

    private void remove(Mortal mortal) {
        living.remove(mortal);
        if (mortal.member != null) {
            models.forEach(model -> model.gone(mortal.member));
        }
    }

    private void note(String event) {
        history.add(event);
        if (history.size() > MOVES_SHOWN) {
            history.remove();
        }
    }

    /** No crash has cost the domain a slot or an entry. */
    private void audit() {
        note("the audit");
        List.copyOf(living).forEach(this::crash);
        models.forEach(Model::drain);
        DomainStatus status = witness.status();
        assertThat(status.members()).containsExactly(witness.member());
        assertThat(status.namesInUse()).isZero();
        assertThat(status.decisions()).isEmpty();
        for (int i = 0; i < names; i++) {
            require(!witness.testAndSet("audit-" + i).testAndSet(), "A new flag is set");
        }
        for (int i = 0; i < DECISIONS; i++) {
            require(witness.consensus("audit-" + i).propose(i) == i, "A new object has a decision");
        }
        for (int i = 0; i < MORTALS; i++) {
            Mortal joiner = new Mortal(++born);
            joiner.member = open(joiner.tripwire);
            living.add(joiner);
        }
    }

    /** Crashes them first, since after a breach they may hold anything. */
    @Override
    public void close() {
        Stream.concat(living.stream().map(mortal -> mortal.member), Stream.of(witness))
                .filter(Objects::nonNull)
                .forEach(member -> {
                    Crash.of(member);
                    member.close();
                });
    }
}
