package dev.conclave.chaos;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/**
 * The plan of a chaos run: each fault in each phase and a blackout, so that coverage owes nothing to luck, then random
 * faults.
 */
record Chaos(int faults, int killPercent) implements BiConsumer<Conductor, RandomGenerator> {
    private static final List<Phase> PHASES = List.of(Phase.values());
    private static final int FAULTS_PER_PROGRESS_CHECK = 25;

    @Override
    public void accept(Conductor conductor, RandomGenerator random) {
        for (Phase phase : Phase.values()) {
            for (Fault fault : Fault.values()) {
                conductor.aim(fault, phase);
            }
        }
        conductor.blackout();
        conductor.awaitProgress();
        while (conductor.tally().faults() < faults) {
            for (int i = 0; i < FAULTS_PER_PROGRESS_CHECK; i++) {
                if (random.nextInt(100) < killPercent) {
                    kill(conductor, random);
                } else {
                    freeze(conductor, random);
                }
            }
            conductor.rejoin();
            conductor.awaitProgress();
        }
    }

    private static void kill(Conductor conductor, RandomGenerator random) {
        int dice = random.nextInt(100);
        if (dice < 70) {
            conductor.aim(Fault.KILL, anyPhase(random));
        } else if (dice < 80) {
            conductor.strike(Fault.KILL);
        } else if (dice < 89) {
            conductor.killDuringFreeze();
        } else if (dice < 98) {
            conductor.killRunning();
        } else {
            conductor.blackout();
        }
    }

    /** A recovery is aimed at less often than the rest, because each one costs a JVM. */
    private static void freeze(Conductor conductor, RandomGenerator random) {
        Phase phase = anyPhase(random);
        if (random.nextInt(4) == 0 || (phase == Phase.RECOVERING && random.nextInt(10) > 0)) {
            conductor.strike(Fault.FREEZE);
        } else {
            conductor.aim(Fault.FREEZE, phase);
        }
    }

    private static Phase anyPhase(RandomGenerator random) {
        return PHASES.get(random.nextInt(PHASES.size()));
    }
}
