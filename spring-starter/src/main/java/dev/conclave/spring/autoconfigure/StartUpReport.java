package dev.conclave.spring.autoconfigure;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.ElectionState;
import dev.conclave.Leader;
import dev.conclave.Member;
import java.util.List;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one line that tells an operator whether two copies have met. */
final class StartUpReport {
    private static final Logger log = LoggerFactory.getLogger(StartUpReport.class);
    private static final int MAX_ELECTIONS = 10;

    private StartUpReport() {}

    static void log(Conclave conclave, String engine) {
        try {
            DomainStatus status = conclave.status();
            log.info(
                    "Joined the domain '{}' (engine {}{}). {}",
                    status.domain(),
                    engine,
                    status.directory().toString().isEmpty()
                            ? ""
                            : ", directory " + status.directory().toAbsolutePath(),
                    leaders(status.elections(), conclave.member()));
        } catch (RuntimeException e) {
            // A listener may have closed the application already, and a report is no reason to fail a start.
            log.debug("The domain's status cannot be read", e);
        }
    }

    private static String leaders(List<ElectionState> elections, Member self) {
        if (elections.isEmpty()) {
            return "No election has a candidate.";
        }
        String more = elections.size() > MAX_ELECTIONS ? "; and " + (elections.size() - MAX_ELECTIONS) + " more" : "";
        return elections.stream()
                .limit(MAX_ELECTIONS)
                .map(election -> "'" + election.name() + "': "
                        + election.leader()
                                .map(Leader::member)
                                .map(leader -> describe(leader, self))
                                .orElse("nobody"))
                .collect(Collectors.joining("; ", "Leader of ", more + "."))
                .replaceAll("\\p{Cc}", "?");
    }

    private static String describe(Member leader, Member self) {
        return leader.equals(self) ? "this application" : "process " + leader.pid() + " on " + leader.host();
    }
}
