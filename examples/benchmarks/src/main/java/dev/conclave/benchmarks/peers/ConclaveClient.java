package dev.conclave.benchmarks.peers;

import dev.conclave.Conclave;
import dev.conclave.WinPath;
import java.time.Duration;

/** A member of a domain. */
final class ConclaveClient extends LockClient {
    private final Conclave conclave;

    ConclaveClient(Conclave conclave) {
        super(conclave.lock(NAME), conclave::close);
        this.conclave = conclave;
    }

    @Override
    public long wins(WinPath path) {
        return conclave.wins(path);
    }

    @Override
    public void lead() throws InterruptedException {
        if (!conclave.election(NAME).join().awaitLeadership(Duration.ofDays(1))) {
            throw new IllegalStateException("Not elected in a day");
        }
    }
}
