package dev.conclave.chaos;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Strategy;
import dev.conclave.chaos.Tally.Event;
import dev.conclave.chaos.Workers.Jvm;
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
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Does faults to the workers of one domain. Each method throws as soon as there is a {@link Violation}. */
final class Injector implements AutoCloseable {
    /** Far fewer than the workers use, so that many acquisitions of a cold lock reclaim an entry. */
    private static final int NAMES = 24;

    private final RandomGenerator random;
    private final Tally tally = new Tally();
    private final Conclave.Builder domain;
    private final Witness witness;
    private final Breakpoint breakpoint;
    private final PhaseReader phases;
    private final Workers workers;
    private Duration patience = Child.PATIENCE;

    Injector(Launcher launcher, Path directory, Strategy strategy, Bug bug, RandomGenerator random) throws IOException {
        this.random = random;
        // A short chain, so that the combined strategy's fallback runs too.
        domain = Conclave.builder(Sandbox.DOMAIN)
                .directory(directory)
                .members(2 * Workers.COUNT)
                .names(NAMES)
                .decisions(8)
                .strategy(strategy)
                .chainLength(2);
        domain.open().close();
        witness = new Witness(directory);
        breakpoint = new Breakpoint(directory);
        phases = PhaseReader.open(directory, witness);
        workers = new Workers(launcher, directory, bug);
        workers.replenish();
    }

    Tally tally() {
        return tally;
    }

    /** Does a fault at a random step of a phase. If it lands elsewhere, it is counted there and another follows. */
    void aim(Fault fault, Phase phase) {
        long before = tally.landings(phase, fault);
        await("a fault while " + phase, () -> {
            runToBreakpoint(phase, Breakpoint.ANY_WORKER).ifPresent(victim -> inject(fault, victim));
            return tally.landings(phase, fault) > before;
        });
    }

    /** Does a fault to a worker of one setup, at a random step of a phase that it goes through by itself. */
    void aim(Fault fault, Phase phase, Setup setup) {
        Jvm victim = settled(worker -> worker.setup() == setup);
        inject(fault, runToBreakpoint(phase, victim.number()).orElseThrow());
    }

    /** Does a fault to any worker, wherever it happens to be. */
    void inject(Fault fault) {
        inject(fault, anyMemberOf(workers.all()));
    }

    /** Stops one worker and kills another meanwhile, so that the first wakes to a changed world. */
    void killDuringFreeze() {
        Jvm frozen = anyOf(workers.all());
        stop(Fault.FREEZE, frozen);
        inject(
                Fault.KILL,
                anyMemberOf(workers.all().stream()
                        .filter(worker -> !worker.equals(frozen))
                        .toList()));
        thawLater(frozen);
    }

    /** Kills a worker without stopping it first, so nobody knows where that lands. */
    void killRunning() {
        kill(anyMemberOf(workers.all()));
        tally.count(Event.KILLS_OF_RUNNING_JVMS, 1);
        workers.replenish();
    }

    /** Kills all workers, so that their successors find a domain of dead members only. */
    void blackout() {
        List<Jvm> all = workers.all();
        all.forEach(worker -> stop(Fault.KILL, worker));
        all.forEach(this::kill);
        tally.count(Event.BLACKOUTS, 1);
        workers.replenish();
    }

    /** Has a worker close its member, under its own locking threads, and open another. */
    void rejoin() {
        if (anyOf(workers.all()).state().ordered().compareAndSet(0, 1)) {
            tally.count(Event.ORDERLY_REJOINS, 1);
        }
    }

    /** Has workers make a trouble, and checks that all get on during it or afterwards. */
    void trouble(Trouble trouble) {
        switch (trouble) {
            case FULL_HEAP -> {
                order(trouble, settled(worker -> worker.setup() != Setup.FORKS_ON_ERROR));
                aim(Fault.KILL, Phase.HOLDING);
            }
            case BLOCKED_LOG -> killWhileLogsAreBlocked();
            case CHECKED_EXCEPTIONS, NEW_CANDIDACIES -> order(trouble, settled(worker -> true));
            case SURVIVING_CHILD -> killTheParentOfAChild();
        }
        awaitProgress();
        tally.count(trouble);
    }

    private void killWhileLogsAreBlocked() {
        settled(worker -> true);
        List<Jvm> blocked = workers.all();
        blocked.forEach(worker -> order(Trouble.BLOCKED_LOG, worker));
        awaitProgress();
        for (Phase phase : List.of(Phase.HOLDING, Phase.LEADING)) {
            // One kill each, wherever it lands, so that two workers with blocked logs are left.
            inject(Fault.KILL, runToBreakpoint(phase, Breakpoint.ANY_WORKER).orElseThrow());
            // Time for whoever noticed the death to log it.
            LockSupport.parkNanos(MILLISECONDS.toNanos(250));
            awaitProgress();
        }
        blocked.stream().filter(workers.all()::contains).forEach(worker -> order(Trouble.BLOCKED_LOG, worker));
    }

    /** The child keeps the socket open, so it takes a peer in the parent's PID namespace to prove the death. */
    private void killTheParentOfAChild() {
        Jvm parent = settled(worker -> worker.setup() == Setup.FORKS_ON_ERROR
                && workers.all().stream()
                        .anyMatch(peer -> !peer.equals(worker) && peer.setup() != Setup.OWN_NAMESPACES));
        order(Trouble.SURVIVING_CHILD, parent);
        ProcessHandle child = workers.childOf(parent);
        inject(Fault.KILL, runToBreakpoint(Phase.HOLDING, parent.number()).orElseThrow());
        awaitProgress();
        assertThat(child.isAlive()).as("The child outlives the takeover").isTrue();
        child.destroyForcibly();
    }

    /** Kills workers until one is suitable, and returns it once all are at work and none is about to rejoin. */
    private Jvm settled(Predicate<Jvm> suitable) {
        while (workers.all().stream().noneMatch(suitable)) {
            aim(Fault.KILL, Phase.ACQUIRING);
        }
        await("the workers to rejoin", this::isNobodyToRejoin);
        awaitProgress();
        return anyOf(workers.all().stream().filter(suitable).toList());
    }

    private boolean isNobodyToRejoin() {
        return workers.all().stream()
                .allMatch(worker -> worker.state().ordered().get() == 0);
    }

    private void order(Trouble trouble, Jvm worker) {
        Progress done = new Progress(
                "worker " + worker.number() + " to get through " + trouble,
                worker.state().troublesDone());
        worker.child().send(trouble.name());
        await(done.what(), done::isMade);
    }

    /** Waits until every worker and every object has made {@link Progress}, and no lock is left dead. */
    void awaitProgress() {
        List<Progress> expected = Stream.concat(
                        workers.all().stream().flatMap(worker -> worker.state().progress()),
                        Stream.concat(
                                witness.leases().progress(),
                                witness.agreements().progress()))
                .toList();
        expected.forEach(progress -> await(progress.what(), progress::isMade));
        Progress tasks = new Progress(
                "a run-once task to succeed", witness.synchronizers().tasksDone());
        await(tasks.what(), tasks::isMade);
        await("the dead holders' locks to be taken", () -> !witness.hasDeadHolder());
    }

    /** Plants a hang: freezes a worker for good, and from now on waits only briefly for anything. */
    void freezeForGood() {
        stop(Fault.FREEZE, anyOf(workers.all()));
        patience = Duration.ofMillis(300);
    }

    /** Returns the worker that stands still in the phase, or nothing if the phase passed before the chosen step. */
    private Optional<Jvm> runToBreakpoint(Phase phase, int worker) {
        boolean recovering = phase == Phase.RECOVERING;
        if (recovering) {
            // The breakpoint is set while the holder is only stopped, so the recovery cannot be over first.
            Jvm holder = runToBreakpoint(Phase.HOLDING, worker).orElseThrow();
            stop(Fault.KILL, holder);
            breakpoint.arm(phase, 1 + random.nextInt(16), worker);
            kill(holder);
            workers.replenish();
        } else {
            breakpoint.arm(phase, 1 + random.nextInt(phase == Phase.ELECTING ? 60 : 200), worker);
        }
        await("a worker to be " + phase, () -> {
            if (phase == Phase.REJOINING && isNobodyToRejoin()) {
                rejoin();
            }
            return atBreakpoint().isPresent() || (recovering && !witness.hasDeadHolder());
        });
        Optional<Jvm> victim = atBreakpoint();
        if (victim.isEmpty()) {
            breakpoint.clear();
        }
        return victim;
    }

    private Optional<Jvm> atBreakpoint() {
        return workers.all().stream()
                .filter(worker -> breakpoint.isHitBy(worker.number()))
                .findAny();
    }

    private void inject(Fault fault, Jvm victim) {
        stop(fault, victim);
        breakpoint.clear();
        if (fault == Fault.FREEZE) {
            thawLater(victim);
        } else {
            kill(victim);
            workers.replenish();
        }
    }

    /** Counts a fault by what is true once every thread of the victim has stopped, whatever was aimed at. */
    private void stop(Fault fault, Jvm victim) {
        workers.signal("STOP", victim);
        await("SIGSTOP to take effect", () -> workers.isStopped(victim));
        tally.count(
                fault,
                Arrays.stream(Phase.values())
                        .filter(phase -> phases.isIn(phase, victim.state()))
                        .toList());
    }

    /** Most freezes are brief. Some outlast a waiter's deference to the victim, and a few the agents' upkeep period. */
    private void thawLater(Jvm frozen) {
        int dice = random.nextInt(400);
        LockSupport.parkNanos(MICROSECONDS.toNanos(random.nextInt(dice == 0 ? 500_000 : dice < 10 ? 60_000 : 4_000)));
        workers.signal("CONT", frozen);
    }

    private void kill(Jvm victim) {
        witness.killing(victim.number());
        workers.kill(victim);
        witness.killedOne();
        tally.countKill(victim.setup());
        tally.count(Event.KILLS_OF_MEMBERS, victim.hasJoined() ? 1 : 0);
        countWork(victim);
    }

    private void countWork(Jvm worker) {
        worker.state()
                .lockers()
                .forEach(locker -> tally.count(Event.HOLDS, locker.completed().get()));
        tally.count(
                Event.ROUNDS_OF_SYNCHRONIZERS,
                worker.state().sharer().completed().get());
        tally.count(Event.LISTENER_CALLS, worker.state().listenerCalls().get());
    }

    /** Prefers one that has joined, since a fault to a JVM that is still starting tests nothing. */
    private Jvm anyMemberOf(List<Jvm> workers) {
        List<Jvm> members = workers.stream().filter(Jvm::hasJoined).toList();
        return anyOf(members.isEmpty() ? workers : members);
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
            workers.checkAlive();
            if (met) {
                return;
            }
            if (late) {
                throw Violation.HANG.error(
                        "waited " + patience + " for " + what + " in " + domain.inspect() + workers.lastErrors());
            }
            LockSupport.parkNanos(MICROSECONDS.toNanos(700));
        }
    }

    /** Ends the workers, and gives the final verdict. */
    @Override
    public void close() throws IOException {
        try (phases;
                workers) {
            for (Jvm worker : workers.all()) {
                witness.killing(worker.number());
                countWork(worker);
            }
        }
        tally.count(Event.HOLDS_AFTER_A_DEATH, witness.recoveries());
        tally.count(Event.TERMS, witness.terms());
        tally.count(Event.LEASES, witness.leases().grants());
        tally.count(Event.DECISIONS, witness.agreements().decisions());
        tally.count(Event.TEST_AND_SETS_WON, witness.agreements().wins());
        tally.count(Event.TASKS_DONE, witness.synchronizers().tasksDone().get());
        witness.check();
    }
}
