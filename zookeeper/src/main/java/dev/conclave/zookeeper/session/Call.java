package dev.conclave.zookeeper.session;

import dev.conclave.ConclaveException;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.LinkEndedException;
import java.util.concurrent.CompletableFuture;

/** The requests of one blocking call that has no time limit of its own. It keeps interrupts for later. */
public final class Call {
    private final Client client;
    private final long start = System.nanoTime();

    public Call(Client client) {
        this.client = client;
    }

    /** Throws {@link ConclaveException} if the ensemble does not answer in time, or the session ends first. */
    public <T> T await(CompletableFuture<T> request) {
        if (!Futures.awaitUninterruptibly(request, client.patience().toNanos() - (System.nanoTime() - start))) {
            throw client.unreachable("The call may or may not have taken effect.");
        }
        try {
            return Futures.result(request);
        } catch (LinkEndedException e) {
            throw new ConclaveException("The session in " + client
                    + " ended during this call, which may or may not have taken effect. Try again.");
        }
    }
}
