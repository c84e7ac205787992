package dev.conclave.offheap.tools.cli.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.Terminal;
import dev.conclave.offheap.tools.cli.console.ToolMember.Verdict;
import dev.conclave.offheap.tools.cli.run.Signals.Signal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Sees a job through: it passes signals on, waits for all its processes, and stops them when its tenure ends. */
final class Supervisor {
    private static final long FIRST_PAUSE = MILLISECONDS.toNanos(1);
    private static final long QUIET_WAIT = SECONDS.toNanos(1);
    private static final long GRACE = SECONDS.toNanos(10);

    private final Thread waiter = Thread.currentThread();
    private @Nullable Job job;
    private @Nullable Process command;
    private @Nullable Signal ending;

    /** Before the command has started, a signal that asks for the end interrupts the thread that made this object. */
    synchronized void receive(Signal signal) {
        if (signal.asksToEnd()) {
            ending = signal;
        }
        if (job == null || command == null) {
            if (signal.asksToEnd()) {
                waiter.interrupt();
            }
        } else if (!(signal.comesFromTerminals() && job.sharesProcessGroup() && Terminal.isInForeground())) {
            Signals.send(signal.name(), command.isAlive() ? List.of(command.pid()) : job.processes());
        }
    }

    /** The exit code of a wrapper that was interrupted. */
    synchronized int signalledExitCode() {
        return ending == null ? ExitCode.INTERNAL : ExitCode.SIGNALLED + ending.number();
    }

    /** Starts the command unless a signal came first. No interrupt comes once this has returned. */
    synchronized Process start(Job next, Map<String, String> variables) throws IOException, InterruptedException {
        if (ending != null) {
            throw new InterruptedException();
        }
        Process started = next.start(variables);
        job = next;
        command = started;
        return started;
    }

    /** Returns the exit code once the command and its children have ended, or nothing if the tenure ended first. */
    OptionalInt await(Job running, Process process, Tenure tenure) throws InterruptedException {
        boolean endedInTime = awaitCommand(process, tenure) && awaitLeftovers(running, tenure);
        if (!endedInTime && running.isRunning()) {
            Stderr.post("Stopping the command. " + tenure.whyEnded());
            stop(running, tenure);
            return OptionalInt.empty();
        }
        if (tenure.hasExpired()) {
            Stderr.say("The command has ended, but may have overlapped with a successor. " + tenure.whyEnded());
            return OptionalInt.empty();
        }
        return OptionalInt.of(process.waitFor());
    }

    /** Returns false if the tenure ends first. */
    private static boolean awaitCommand(Process process, Tenure tenure) throws InterruptedException {
        while (tenure.lasts()) {
            if (process.waitFor(tenure.intervalNanos(), NANOSECONDS)) {
                return true;
            }
        }
        return false;
    }

    /** Returns false if the tenure ends first. */
    private boolean awaitLeftovers(Job running, Tenure tenure) throws InterruptedException {
        if (!running.isRunning()) {
            return true;
        }
        synchronized (this) {
            // A shell script that is told to end often leaves the program that it was waiting for.
            if (ending != null) {
                Signals.send(ending.name(), running.processes());
            }
        }
        long start = System.nanoTime();
        boolean announced = false;
        for (long pause = FIRST_PAUSE; tenure.lasts(); pause = Math.min(2 * pause, tenure.intervalNanos())) {
            if (!running.isRunning()) {
                return true;
            }
            if (!announced && System.nanoTime() - start > QUIET_WAIT) {
                announced = true;
                Stderr.remark("The command has ended. Waiting for the processes that it left: " + running.processes());
            }
            NANOSECONDS.sleep(pause);
        }
        return false;
    }

    private static void stop(Job running, Tenure tenure) throws InterruptedException {
        long start = System.nanoTime();
        boolean kill = tenure.verdict() == Verdict.KILL;
        Signals.send(kill ? "KILL" : "TERM", running.processes());
        while (running.isRunning()) {
            kill |= System.nanoTime() - start > GRACE || tenure.verdict() == Verdict.KILL;
            if (kill) {
                Signals.send("KILL", running.processes());
            }
            NANOSECONDS.sleep(tenure.intervalNanos());
        }
    }
}
