package dev.conclave.offheap.tools.cli.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.Terminal;
import dev.conclave.offheap.tools.cli.run.Signals.Signal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sees a job through: it passes signals on, waits for all its processes, and stops them if the member fails. */
final class Supervisor {
    private static final long POLL_MILLIS = 100;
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

    /** Returns the exit code, once the command and its children have ended. */
    int await(Job running, Process process, Lifecycle lifecycle) throws InterruptedException {
        while (lifecycle.isRunning() && process.isAlive()) {
            process.waitFor(POLL_MILLIS, MILLISECONDS);
        }
        if (lifecycle.isRunning() && running.isRunning()) {
            awaitLeftovers(running, lifecycle);
        }
        if (!lifecycle.isRunning() && running.isRunning()) {
            Stderr.say("Stopping the command. " + lifecycle.failureMessage());
            stop(running);
            return ExitCode.LOST;
        }
        return process.waitFor();
    }

    private void awaitLeftovers(Job running, Lifecycle lifecycle) throws InterruptedException {
        synchronized (this) {
            // A shell script that is told to end often leaves the program that it was waiting for.
            if (ending != null) {
                Signals.send(ending.name(), running.processes());
            }
        }
        long start = System.nanoTime();
        boolean announced = false;
        for (long pause = 1; lifecycle.isRunning() && running.isRunning(); pause = Math.min(2 * pause, POLL_MILLIS)) {
            if (!announced && System.nanoTime() - start > QUIET_WAIT) {
                announced = true;
                Stderr.remark("The command has ended. Waiting for the processes that it left: " + running.processes());
            }
            Thread.sleep(pause);
        }
    }

    private static void stop(Job running) throws InterruptedException {
        Signals.send("TERM", running.processes());
        long start = System.nanoTime();
        while (running.isRunning()) {
            if (System.nanoTime() - start > GRACE) {
                Signals.send("KILL", running.processes());
            }
            Thread.sleep(POLL_MILLIS);
        }
    }
}
