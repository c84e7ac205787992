package dev.conclave.chaos;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import dev.conclave.Backend;
import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.FencedLock;
import dev.conclave.chaos.Logbook.Locker;
import dev.conclave.file.Access;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.RegisterFile;
import dev.conclave.member.DomainMember;
import dev.conclave.membership.Admission;
import dev.conclave.membership.Membership;
import dev.conclave.register.Backends;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Splice;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/** A JVM that faults are done to. Two threads take locks, a third stands for leader, and all tell the witness. */
final class Worker {
    private static final int BURST = 24;

    private final DomainPaths paths;
    private final Backend backend;
    private final Bug bug;
    private final Witness witness;
    private final Tripwire tripwire;
    private final Logbook log;
    private volatile Runnable step;
    private volatile boolean closing;

    private Worker(Path directory, int number, Backend backend, Bug bug) throws IOException {
        this.paths = DomainPaths.of(Sandbox.DOMAIN, directory);
        this.backend = Backends.resolve(backend);
        this.bug = bug;
        this.witness = new Witness(directory);
        this.tripwire = new Tripwire(directory);
        this.log = Logbook.of(Logbook.mapAll(directory), number);
    }

    /** Starts up, waits for a line before it joins, and ends with its input. */
    public static void main(String[] args) throws Exception {
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> {
            error.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        Worker worker =
                new Worker(Path.of(args[0]), Integer.parseInt(args[1]), Backend.valueOf(args[2]), Bug.valueOf(args[3]));
        if (System.in.read() >= 0) {
            start(() -> {
                while (true) {
                    worker.serveAsOneMember();
                }
            });
            System.in.readAllBytes();
        }
        Runtime.getRuntime().halt(0);
    }

    private void serveAsOneMember() throws Exception {
        List<Thread> lockers = new ArrayList<>();
        try (Conclave conclave = open()) {
            closing = false;
            log.rejoining().set(0);
            log.ordered().set(0);
            for (Locker locker : log.lockers()) {
                lockers.add(start(() -> lockUntilClosed(conclave, locker)));
            }
            campaignUntilOrderedOut(join(conclave));
            closing = true;
            log.rejoining().set(1);
        }
        for (Thread locker : lockers) {
            locker.join();
        }
        log.member().set(0);
    }

    /** Joins as the builder does, with the registers wrapped. */
    private Conclave open() throws IOException, ReflectiveOperationException {
        Access access = Access.of(null);
        RegisterFile file = RegisterFile.open(paths, access, backend);
        PhaseReader phases = new PhaseReader(file.registers(), file.layout(), witness);
        step = () -> tripwire.step(log, phases);
        Splice.into(file, real -> new WiredRegisters(real, step, bug.deadRegisters(file.layout())));

        Membership membership = Admission.join(paths, access, file, backend, 0);
        log.member().set(membership.id());
        Method start = DomainMember.class.getDeclaredMethod("start", Membership.class);
        start.setAccessible(true);
        return (Conclave) start.invoke(null, membership);
    }

    private static Candidacy join(Conclave conclave) {
        while (true) {
            try {
                return conclave.election("leader").join();
            } catch (DomainFullException fullForNow) {
                pause(1000);
            }
        }
    }

    private void campaignUntilOrderedOut(Candidacy candidacy) throws InterruptedException {
        while (log.ordered().get() == 0) {
            if (candidacy.awaitLeadership(Duration.ofMillis(20))) {
                witness.elected(log.worker(), candidacy.term());
                pause(12_000);
                witness.resigning(log.worker(), candidacy.isLeader());
                candidacy.resign();
            }
        }
    }

    /** Half of all attempts go to one lock, for contention, and the rest to more names than the domain has room for. */
    private void lockUntilClosed(Conclave conclave, Locker me) throws InterruptedException {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        FencedLock[] handles = new FencedLock[Witness.LOCKS];
        while (true) {
            int lock = random.nextBoolean() ? 0 : random.nextInt(Witness.LOCKS);
            try {
                // A kept handle has usually lost its entry by its next use.
                if (handles[lock] == null || random.nextInt(4) == 0) {
                    handles[lock] = conclave.lock("lock-" + lock);
                }
                me.enter(Phase.ACQUIRING);
                if (acquire(handles[lock])) {
                    hold(lock, handles[lock], me);
                }
            } catch (DomainFullException fullForNow) {
                // Frozen members and dead holders keep entries. If that lasted, it would show as a hang.
            } catch (IllegalStateException e) {
                if (closing && String.valueOf(e.getMessage()).contains("closed")) {
                    return;
                }
                throw e;
            } finally {
                me.leave();
            }
            if (random.nextInt(BURST) == 0) {
                pause(16_000);
            }
        }
    }

    private static boolean acquire(FencedLock lock) throws InterruptedException {
        return switch (ThreadLocalRandom.current().nextInt(4)) {
            case 0 -> lock.tryLock();
            case 1 -> lock.tryLock(300, MICROSECONDS);
            default -> {
                lock.lock();
                yield true;
            }
        };
    }

    private void hold(int lock, FencedLock handle, Locker me) {
        me.leave();
        witness.acquired(lock, log.worker(), handle.fencingToken(), handle.previousHolderDied());
        me.enter(Phase.HOLDING);
        step.run();
        if (ThreadLocalRandom.current().nextInt(BURST) == 0) {
            pause(100);
        }
        me.leave();
        witness.releasing(lock, log.worker());
        me.enter(Phase.RELEASING);
        handle.unlock();
        me.leave();
        me.holds().increment();
    }

    private static void pause(int maxMicros) {
        LockSupport.parkNanos(MICROSECONDS.toNanos(ThreadLocalRandom.current().nextInt(maxMicros)));
    }

    private interface Work {
        void run() throws Exception;
    }

    private static Thread start(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        });
        thread.start();
        return thread;
    }
}
