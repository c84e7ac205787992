package dev.conclave.spring.actuator;

import dev.conclave.Conclave;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.leadership.ManagedCandidacy;
import java.time.Duration;
import java.util.Map;
import org.slf4j.LoggerFactory;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;

/**
 * The endpoint with its one operation that changes something. A class of its own keeps that from those who have given
 * the read-only endpoint unrestricted access.
 */
@Endpoint(id = "conclave")
final class ResigningEndpoint extends ConclaveEndpoint {
    record Resignation(String election, ManagedCandidacy.Resignation outcome) implements OperationResponseBody {}

    private final Candidacies candidacies;
    private final Duration patience;

    ResigningEndpoint(Conclave conclave, Candidacies candidacies, Duration patience) {
        super(conclave);
        this.candidacies = candidacies;
        this.patience = patience;
    }

    /** The parameter's name makes the request read {@code {"resign": "reports"}}. */
    @WriteOperation
    public Resignation resign(String resign) {
        Map<String, ManagedCandidacy> joined = candidacies.byElection();
        ManagedCandidacy candidacy = joined.get(resign);
        if (candidacy == null) {
            String reason = "The starter has joined no such election, only " + joined.keySet() + ".";
            throw new InvalidEndpointRequestException(reason, reason);
        }
        ManagedCandidacy.Resignation outcome = candidacy.resignAfterWork(patience);
        LoggerFactory.getLogger(ResigningEndpoint.class).info("Asked to resign from '{}': {}", resign, outcome);
        return new Resignation(resign, outcome);
    }
}
