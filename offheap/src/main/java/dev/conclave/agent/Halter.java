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
    /** Standard error may be a full pipe, which must not keep a deposed application running. */
    private static final long LAST_WORDS_MILLIS = 200;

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
            Thread lastWords = new Thread(() -> Stderr.say("Halting, because term " + term + " of the election "
                    + Quoting.quote(election) + " has ended. " + reason()));
            lastWords.start();
            lastWords.join(LAST_WORDS_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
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
