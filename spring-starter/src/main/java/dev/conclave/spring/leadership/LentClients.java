package dev.conclave.spring.leadership;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.Conclave;
import dev.conclave.spring.zookeeper.Ensembles;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/**
 * Closes a Curator client only after the members that use it have left. Closing it ends their session, which would give
 * their locks to others while they still count as valid here.
 */
final class LentClients {
    private static final long POLL_NANOS = MILLISECONDS.toNanos(20);

    private record Borrower(Set<String> dependencies, boolean closed) {}

    private final Map<Conclave, Borrower> members = new ConcurrentHashMap<>();

    /** Notes a member, and the names of the beans that it depends on. */
    void opened(Conclave member, Set<String> dependencies) {
        members.put(member, new Borrower(dependencies, false));
    }

    void closed(Conclave member) {
        members.computeIfPresent(member, (same, borrower) -> new Borrower(borrower.dependencies(), true));
    }

    /** Closes the client at once if no member needs it, and otherwise in the background. */
    void closeAfterMembers(String name, Closeable client) {
        if (!isNeeded(name)) {
            close(name, client);
            return;
        }
        Thread waiter = new Thread(
                () -> {
                    while (isNeeded(name)) {
                        LockSupport.parkNanos(POLL_NANOS);
                    }
                    close(name, client);
                },
                "conclave-shutdown-client");
        waiter.setDaemon(true);
        waiter.start();
    }

    private boolean isNeeded(String client) {
        return members.entrySet().stream()
                .filter(member -> member.getValue().dependencies().contains(client))
                .anyMatch(member -> !member.getValue().closed() || Ensembles.hasSession(member.getKey()));
    }

    private static void close(String name, Closeable client) {
        try {
            client.close();
        } catch (IOException | RuntimeException e) {
            LoggerFactory.getLogger(LentClients.class).warn("Cannot close the bean '{}'", name, e);
        }
    }
}
