package dev.conclave.benchmarks.peers;

import dev.conclave.Conclave;
import dev.conclave.FencedSemaphore;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;

/** Clients whose lock several processes can have at once. */
public final class SharedClients {
    private SharedClients() {}

    /** Connects to the read side of a read-write lock. */
    public static Client reader(Venue venue) throws IOException {
        if (venue.peer().isConclave()) {
            Conclave conclave = venue.conclave().open();
            return new LockClient(conclave.readWriteLock(Client.NAME).readLock(), conclave::close);
        }
        FileChannel channel = FileChannel.open(
                venue.directory().resolve(Client.NAME),
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE);
        return new HolderClient(() -> channel.lock(0, Long.MAX_VALUE, true), channel);
    }

    /** Connects to a semaphore. */
    public static Client semaphore(Venue venue, int permits) throws InterruptedException {
        return switch (venue.peer()) {
            case JDK, CHRONICLE, ZOOKEEPER_ENGINE -> {
                Conclave conclave = venue.conclave().open();
                FencedSemaphore semaphore = conclave.semaphore(Client.NAME, permits);
                yield new HolderClient(semaphore::hold, conclave::close);
            }
            case REDIS -> RedisClient.semaphore(venue, permits);
            case ZOOKEEPER -> ZooKeeperClient.semaphore(venue, permits);
            default -> throw new IllegalArgumentException(venue.peer() + " has no semaphore");
        };
    }
}
