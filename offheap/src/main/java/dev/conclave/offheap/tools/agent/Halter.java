package dev.conclave.offheap.tools.agent;

import dev.conclave.LeadershipListener;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Halts the JVM when its term is taken from it, or is about to be. Shutdown hooks do not run: they would act as a leader
 * that it is not.
 */
final class Halter implements LeadershipListener {

    private final ToolMember member;
    private final String election;
    private final Runnable halt;

    Halter(ToolMember member, String election, Runnable halt) {
        this.member = member;
        this.election = election;
        this.halt = halt;
    }

    @Override
    public void elected(long term) {}

    /** A term that can expire is revoked only when a successor may begin, which leaves no time to halt in. */
    void haltAheadOfExpiry(long term, BooleanSupplier leads) {
        long interval = member.judgingInterval().toNanos();
        Runnable judging = () -> {
            while (!isDue(leads)) {
                LockSupport.parkNanos(interval);
                // An application may interrupt every thread, and a set flag would keep this one from sleeping.
                Thread.interrupted();
            }
            revoked(term);
        };
        Thread thread = new Thread(null, judging, "conclave-halter", 0, false);
        thread.setDaemon(true);
        thread.start();
    }

    private boolean isDue(BooleanSupplier leads) {
        try {
            return member.judge(leads) == ToolMember.Verdict.KILL;
        } catch (OutOfMemoryError e) {
            // The heap may recover while the term lasts.
            return false;
        }
    }

    /** Synchronized, so that only one thread says why. */
    @Override
    public synchronized void revoked(long term) {
        if (member.isClosed()) {
            // Elected while shutting down as a standby. The application never started.
            return;
        }
        try {
            Stderr.say("Halting, because term " + term + " of the election " + Quoting.quote(election) + " has ended. "
                    + member.whyLost());
        } finally {
            halt.run();
        }
    }
}
