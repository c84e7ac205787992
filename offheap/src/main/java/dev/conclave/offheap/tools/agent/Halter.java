package dev.conclave.offheap.tools.agent;

import dev.conclave.LeadershipListener;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.Stderr;

/**
 * Halts the JVM when its term is taken from it. Shutdown hooks do not run: they would act as a leader that it is not.
 */
final class Halter implements LeadershipListener {

    private final Lifecycle lifecycle;
    private final String election;

    Halter(Lifecycle lifecycle, String election) {
        this.lifecycle = lifecycle;
        this.election = election;
    }

    @Override
    public void elected(long term) {}

    @Override
    public void revoked(long term) {
        if (lifecycle.isClosed()) {
            // Elected while shutting down as a standby. The application never started.
            return;
        }
        try {
            Stderr.say("Halting, because term " + term + " of the election " + Quoting.quote(election) + " has ended. "
                    + reason());
        } finally {
            Runtime.getRuntime().halt(ExitCode.LOST);
        }
    }

    private String reason() {
        return lifecycle.isRunning()
                ? "This process stood still for longer than its lease, and was deposed."
                : lifecycle.failureMessage();
    }
}
