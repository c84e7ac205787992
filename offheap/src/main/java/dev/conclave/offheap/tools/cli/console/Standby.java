package dev.conclave.offheap.tools.cli.console;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.Leader;
import dev.conclave.core.argument.Quoting;
import java.time.Duration;
import java.util.Optional;

/** Waits to be elected, and says who leads meanwhile. */
public final class Standby {
    /** A timeout that never comes. */
    public static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

    /** These only pace the messages: an election ends the wait at once. */
    private static final long GLANCE = MILLISECONDS.toNanos(10);

    private static final long PERIOD = MILLISECONDS.toNanos(500);

    /** How long a vacancy may outlast the timeout. Nobody is in the way then, unless a candidate is frozen. */
    private static final long VACANCY_PATIENCE = SECONDS.toNanos(3);

    private final ToolMember member;
    private final Election election;

    /** Prepares to wait in the election with this name. */
    public Standby(ToolMember member, String election) {
        this.member = member;
        this.election = member.conclave().election(election);
    }

    /** Returns false if another member still leads when the time is up. */
    public boolean awaitLeadership(Candidacy candidacy, Duration timeout) throws InterruptedException {
        long start = System.nanoTime();
        long announcedTerm = 0;
        long sleep = 0;
        while (!candidacy.awaitLeadership(Duration.ofNanos(sleep))) {
            Optional<Leader> rival = rival();
            long remaining = timeout.toNanos() - (System.nanoTime() - start);
            if (remaining <= (rival.isPresent() ? 0 : -VACANCY_PATIENCE)) {
                return false;
            }
            if (rival.isPresent() && rival.get().term() != announcedTerm) {
                announcedTerm = rival.get().term();
                Stderr.remark("Standing by in the election " + Quoting.quote(election.name()) + " of " + member.domain()
                        + ": " + obstacle(rival));
            }
            sleep = rival.isPresent() ? Math.min(PERIOD, remaining) : GLANCE;
        }
        return true;
    }

    /** Says what keeps this member from leading. */
    public String obstacle() {
        return obstacle(rival());
    }

    private String obstacle(Optional<Leader> rival) {
        return rival.isEmpty()
                ? "nobody leads, but another candidate is in the way"
                : member.describe(rival.get().member()) + " leads in term "
                        + rival.get().term();
    }

    private Optional<Leader> rival() {

        return member.ask(conclave -> election.leader())
                .orElse(Optional.empty())
                .filter(leader -> !member.is(leader.member()));
    }
}
