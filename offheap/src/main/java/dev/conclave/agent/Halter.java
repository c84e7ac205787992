package dev.conclave.agent;

import dev.conclave.LeadershipListener;
import dev.conclave.cli.console.ExitCode;
import dev.conclave.cli.console.Stderr;
import dev.conclave.membership.Lifecycle;
import dev.conclave.membership.Membership;
import dev.conclave.text.Quoting;

/**
 * Halts the JVM when its term is taken from it. Shutdown hooks do not run: they would act as a leader that it is not.
 */
final class Halter implements LeadershipListener {

    private final Lifecycle lifecycle;
    private final String election;

    Halter(Membership membership, String election) {
        this.lifecycle = membership.lifecycle();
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
