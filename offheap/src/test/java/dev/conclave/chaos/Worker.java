package dev.conclave.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.chaos.WorkerState.Caller;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * A JVM that faults are done to. Two threads take locks, one stands for leader, one uses leases, consensus and
 * test-and-set, one uses the other synchronizers, and all tell the witness.
 */
final class Worker {
    private interface Work {
        void run() throws Exception;
    }

    private final Bug bug;
    private final Witness witness;
    private final WorkerState state;
    private final Troubles troubles;
    private final WiredMember member;
    private final Runnable step;
    private volatile Conclave current;
    private volatile boolean closing;

    private Worker(Path directory, int number, Backend backend, Bug bug) throws IOException {
        this.bug = bug;
        this.witness = new Witness(directory);
        this.state = WorkerState.of(WorkerState.mapAll(directory), number);
        this.troubles = new Troubles(Appender.install(), state.terms());
        this.member = new WiredMember(directory, backend, bug);
        Breakpoint breakpoint = new Breakpoint(directory);
        PhaseReader phases = PhaseReader.open(directory, witness);
        this.step = () -> breakpoint.step(state, phases);
    }

    /** Starts up and waits for a line before it joins. Each further line names a {@link Trouble}. It ends with its input. */
    public static void main(String[] args) throws Exception {
        PrintStream errors = System.err;
        Runtime runtime = Runtime.getRuntime();
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> {
            while (true) {
                try {
                    errors.println(thread.getName());
                    error.printStackTrace(errors);
                    runtime.halt(1);
                } catch (OutOfMemoryError full) {
                    // Without the report, the failure could not be explained.
                }
            }
        });
        Worker worker =
                new Worker(Path.of(args[0]), Integer.parseInt(args[1]), Backend.valueOf(args[2]), Bug.valueOf(args[3]));
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        if (input.readLine() != null) {
            start(() -> {
                while (true) {
                    worker.serveAsOneMember();
                }
            });
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                worker.troubles.make(Trouble.valueOf(line), worker.current);
                worker.state.troublesDone().increment();
            }
        }
        runtime.halt(0);
    }

    private void serveAsOneMember() throws Exception {
        List<Thread> threads = new ArrayList<>();
        try (Conclave conclave = member.open(step, state.member()::set)) {
            current = conclave;
            closing = false;
            state.rejoining().set(0);
            state.ordered().set(0);
            for (Caller locker : state.lockers()) {
                threads.add(repeatUntilClosed(
                        locker, new LockUser(conclave, witness, state.worker(), locker, step)::lockOnce));
            }
            LeaseUser leases = new LeaseUser(conclave, witness.leases(), state.worker(), state.other());
            AgreementUser agreements = new AgreementUser(conclave, witness.agreements(), state.worker(), state.other());
            threads.add(repeatUntilClosed(state.other(), () -> {
                agreements.agreeOnce();
                leases.leaseOnce();
                state.other().completed().increment();
                pause(24_000);
            }));
            SynchronizerUser synchronizers = new SynchronizerUser(conclave, witness, troubles, state, step);
            threads.add(repeatUntilClosed(state.sharer(), () -> {
                synchronizers.useEachOnce();
                pause(24_000);
            }));
            Candidate candidate = new Candidate(conclave.election("leader"), witness, state, troubles, bug);
            Work campaign = candidate::campaignOnce;
            while (state.ordered().get() == 0) {
                attempt(campaign);
            }
            closing = true;
            state.rejoining().set(1);
        }
        for (Thread thread : threads) {
            thread.join();
        }
        state.member().set(0);
    }

    private Thread repeatUntilClosed(Caller caller, Work work) {
        return start(() -> {
            while (true) {
                try {
                    attempt(work);
                } catch (IllegalStateException e) {
                    if (closing && String.valueOf(e.getMessage()).contains("closed")) {
                        return;
                    }
                    throw e;
                } finally {
                    caller.leave();
                }
            }
        });
    }

    /** If one of these failures lasted, it would show as a hang. */
    private void attempt(Work work) throws Exception {
        try {
            work.run();
        } catch (OutOfMemoryError e) {
            if (!troubles.hasFilledTheHeap()) {
                throw e;
            }
        } catch (DomainFullException fullForNow) {
            // Frozen members and dead holders keep entries.
            pause(1000);
        }
    }

    static void pause(int maxMicros) {
        LockSupport.parkNanos(MICROSECONDS.toNanos(ThreadLocalRandom.current().nextInt(maxMicros)));
    }

    static boolean oneIn(int times) {
        return ThreadLocalRandom.current().nextInt(times) == 0;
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
