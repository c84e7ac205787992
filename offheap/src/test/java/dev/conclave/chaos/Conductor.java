package dev.conclave.chaos;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import dev.conclave.Conclave;
import dev.conclave.Strategy;
import dev.conclave.chaos.Fleet.Jvm;
import dev.conclave.chaos.Logbook.Locker;
import dev.conclave.chaos.Tally.Event;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.RegisterFile;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/** Does faults to the workers of one domain. Each method throws as soon as there is a {@link Violation}. */
final class Conductor implements AutoCloseable {
    /** Far fewer than the workers use, so that most acquisitions of a cold lock reclaim an entry. */
    private static final int NAMES = 12;

    private final RandomGenerator random;
    private final Tally tally = new Tally();
    private final Conclave.Builder domain;
    private final Witness witness;
    private final Tripwire tripwire;
    private final RegisterFile file;
    private final PhaseReader phases;
    private final Fleet fleet;
    private Duration patience = Child.PATIENCE;

    Conductor(Launcher launcher, Path directory, Strategy strategy, Bug bug, RandomGenerator random)
            throws IOException {
        this.random = random;
        // A short chain, so that the combined strategy's fallback runs too.
        domain = Conclave.builder(Sandbox.DOMAIN)
                .directory(directory)
                .members(2 * Fleet.WORKERS)
                .names(NAMES)
                .strategy(strategy)
                .chainLength(2);
        domain.open().close();
        witness = new Witness(directory);
        tripwire = new Tripwire(directory);
        file = RegisterFile.openReadOnly(DomainPaths.of(Sandbox.DOMAIN, directory));
        phases = new PhaseReader(file.registers(), file.layout(), witness);
        fleet = new Fleet(launcher, directory, bug);
        fleet.replenish();
    }

    Tally tally() {
        return tally;
    }

    /** Does a fault at a random step of a phase. If it lands elsewhere, it is counted there and another follows. */
    void aim(Fault fault, Phase phase) {
        long before = tally.landings(phase, fault);
        await("a fault while " + phase, () -> {
            trip(phase).ifPresent(victim -> strike(fault, victim));
            return tally.landings(phase, fault) > before;
        });
    }

    /** Does a fault to any worker, wherever it happens to be. */
    void strike(Fault fault) {
        strike(fault, anyOf(fleet.workers()));
    }

    /** Stops one worker and kills another meanwhile, so that the first wakes to a changed world. */
    void killDuringFreeze() {
        Jvm frozen = anyOf(fleet.workers());
        stop(Fault.FREEZE, frozen);
        strike(
                Fault.KILL,
                anyOf(fleet.workers().stream()
                        .filter(worker -> !worker.equals(frozen))
                        .toList()));
        thawLater(frozen);
    }

    /** Kills a worker without stopping it first, so nobody knows where that lands. */
    void killRunning() {
        kill(anyOf(fleet.workers()));
        tally.count(Event.KILLS_OF_RUNNING_JVMS, 1);
        fleet.replenish();
    }

    /** Kills all workers, so that their successors find a domain of dead members only. */
    void blackout() {
        List<Jvm> all = fleet.workers();
        all.forEach(worker -> stop(Fault.KILL, worker));
        all.forEach(this::kill);
        tally.count(Event.BLACKOUTS, 1);
        fleet.replenish();
    }

    /** Has a worker close its member, under its own locking threads, and open another. */
    void rejoin() {
        if (anyOf(fleet.workers()).log().ordered().compareAndSet(0, 1)) {
            tally.count(Event.ORDERLY_REJOINS, 1);
        }
    }

    /**
     * Waits until every thread of every worker has held a lock again, no lock is left dead, and a new term has begun.
     */
    void awaitProgress() {
        List<Locker> lockers = fleet.workers().stream()
                .flatMap(worker -> worker.log().lockers().stream())
                .toList();
        List<Long> holds = lockers.stream().map(locker -> locker.holds().get()).toList();
        long terms = witness.terms();
        for (int i = 0; i < lockers.size(); i++) {
            int locker = i;
            await(
                    "every thread to hold a lock",
                    () -> lockers.get(locker).holds().get() > holds.get(locker));
        }
        await("the dead holders' locks to be taken", () -> !witness.hasOrphan());
        await("a new leader", () -> witness.terms() > terms);
    }

    /** Plants a hang: freezes a worker for good, and from now on waits only briefly for anything. */
    void jam() {
        stop(Fault.FREEZE, anyOf(fleet.workers()));
        patience = Duration.ofMillis(300);
    }

    /** Returns the worker that stands still in the phase, or nothing if the phase passed before the chosen step. */
    private Optional<Jvm> trip(Phase phase) {
        boolean recovering = phase == Phase.RECOVERING;
        if (recovering) {
            // The wire is set while the holder is only stopped, so the recovery cannot be over first.
            Jvm holder = trip(Phase.HOLDING).orElseThrow();
            stop(Fault.KILL, holder);
            tripwire.arm(phase, 1 + random.nextInt(16));
            kill(holder);
            fleet.replenish();
        } else {
            tripwire.arm(phase, 1 + random.nextInt(phase == Phase.ELECTING ? 60 : 200));
        }
        await("a worker to be " + phase, () -> {
            if (phase == Phase.REJOINING
                    && fleet.workers().stream()
                            .allMatch(worker -> worker.log().ordered().get() == 0)) {
                rejoin();
            }
            return tripped().isPresent() || (recovering && !witness.hasOrphan());
        });
        Optional<Jvm> victim = tripped();
        if (victim.isEmpty()) {
            tripwire.slacken();
        }
        return victim;
    }

    private Optional<Jvm> tripped() {
        return fleet.workers().stream()
                .filter(worker -> tripwire.isTrippedBy(worker.number()))
                .findAny();
    }

    private void strike(Fault fault, Jvm victim) {
        stop(fault, victim);
        tripwire.slacken();
        if (fault == Fault.FREEZE) {
            thawLater(victim);
        } else {
            kill(victim);
            fleet.replenish();
        }
    }

    /** Counts a fault by what is true once every thread of the victim has stopped, whatever was aimed at. */
    private void stop(Fault fault, Jvm victim) {
        fleet.signal("STOP", victim);
        await("SIGSTOP to take effect", () -> fleet.isStopped(victim));
        tally.count(
                fault,
                Arrays.stream(Phase.values())
                        .filter(phase -> phases.isIn(phase, victim.log()))
                        .toList());
    }

    /** Most freezes are brief. Some outlast a waiter's deference to the victim, and a few the agents' upkeep period. */
    private void thawLater(Jvm frozen) {
        int dice = random.nextInt(400);
        LockSupport.parkNanos(MICROSECONDS.toNanos(random.nextInt(dice == 0 ? 500_000 : dice < 10 ? 60_000 : 4_000)));
        fleet.signal("CONT", frozen);
    }

    private void kill(Jvm victim) {
        witness.killing(victim.number());
        fleet.kill(victim);
        witness.killedOne();
        countHolds(victim);
    }

    private void countHolds(Jvm worker) {
        worker.log()
                .lockers()
                .forEach(locker -> tally.count(Event.HOLDS, locker.holds().get()));
    }

    private Jvm anyOf(List<Jvm> workers) {
        return workers.get(random.nextInt(workers.size()));
    }

    private void await(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (true) {
            boolean late = System.nanoTime() - start > patience.toNanos();
            boolean met = condition.getAsBoolean();
            witness.check();
            fleet.checkAlive();
            if (met) {
                return;
            }
            if (late) {
                throw Violation.HANG.error("waited " + patience + " for " + what + " in " + domain.inspect());
            }
            LockSupport.parkNanos(MICROSECONDS.toNanos(700));
        }
    }

    /** Ends the workers, and gives the final verdict. */
    @Override
    public void close() throws IOException {
        try (file;
                fleet) {
            for (Jvm worker : fleet.workers()) {
                witness.killing(worker.number());
                countHolds(worker);
            }
        }
        tally.count(Event.HOLDS_AFTER_A_DEATH, witness.recoveries());
        tally.count(Event.TERMS, witness.terms());
        witness.check();
    }
}
