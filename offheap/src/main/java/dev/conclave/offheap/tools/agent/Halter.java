package dev.conclave.offheap.tools.agent;

import dev.conclave.LeadershipListener;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.ToolMember;

/**
 * Halts the JVM when its term is taken from it. Shutdown hooks do not run: they would act as a leader that it is not.
 */
final class Halter implements LeadershipListener {

    private final ToolMember member;
    private final String election;

    Halter(ToolMember member, String election) {
        this.member = member;
        this.election = election;
    }

    @Override
    public void elected(long term) {}

    @Override
    public void revoked(long term) {
        if (member.isClosed()) {
            // Elected while shutting down as a standby. The application never started.
            return;
        }
        try {
            Stderr.say("Halting, because term " + term + " of the election " + Quoting.quote(election) + " has ended. "
                    + member.whyLost());
        } finally {
            Runtime.getRuntime().halt(ExitCode.LOST);
        }
    }
}
