package dev.conclave.chaos;

import static dev.conclave.chaos.Tally.Event.KILLS_OF_MEMBERS;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/**
 * The plan of a chaos run: each fault in each phase and a blackout, so that coverage owes nothing to luck, then random
 * faults, and the troubles in turn, until both counts are reached.
 *
 * @param kills counts only those of workers that had joined
 */
record Chaos(int faults, int kills) implements BiConsumer<Injector, RandomGenerator> {
    private static final List<Phase> PHASES = List.of(Phase.values());
    private static final int FAULTS_PER_PROGRESS_CHECK = 25;
    private static final int CHECKS_PER_TROUBLE = 6;
    private static final List<Trouble> TROUBLES = List.of(Trouble.values());

    @Override
    public void accept(Injector injector, RandomGenerator random) {
        for (Phase phase : Phase.values()) {
            for (Fault fault : Fault.values()) {
                injector.aim(fault, phase);
            }
        }
        injector.blackout();
        injector.awaitProgress();
        Tally tally = injector.tally();
        for (int check = 1; tally.faults() < faults || tally.times(KILLS_OF_MEMBERS) < kills; check++) {
            for (int i = 0; i < FAULTS_PER_PROGRESS_CHECK; i++) {
                // Each kill costs a JVM, so kills keep to their share.
                if (tally.times(KILLS_OF_MEMBERS) * faults < tally.faults() * kills) {
                    kill(injector, random);
                } else {
                    freeze(injector, random);
                }
            }
            if (check % CHECKS_PER_TROUBLE == 0) {
                injector.trouble(TROUBLES.get(check / CHECKS_PER_TROUBLE % TROUBLES.size()));
            }
            injector.rejoin();
            injector.awaitProgress();
        }
    }

    private static void kill(Injector injector, RandomGenerator random) {
        int dice = random.nextInt(100);
        if (dice < 70) {
            injector.aim(Fault.KILL, anyPhase(random));
        } else if (dice < 80) {
            injector.inject(Fault.KILL);
        } else if (dice < 89) {
            injector.killDuringFreeze();
        } else if (dice < 98) {
            injector.killRunning();
        } else {
            injector.blackout();
        }
    }

    /** A recovery is aimed at less often than the rest, because each one costs a JVM. */
    private static void freeze(Injector injector, RandomGenerator random) {
        Phase phase = anyPhase(random);
        if (random.nextInt(4) == 0 || (phase == Phase.RECOVERING && random.nextInt(10) > 0)) {
            injector.inject(Fault.FREEZE);
        } else {
            injector.aim(Fault.FREEZE, phase);
        }
    }

    private static Phase anyPhase(RandomGenerator random) {
        return PHASES.get(random.nextInt(PHASES.size()));
    }
}
