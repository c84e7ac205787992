package dev.conclave.benchmarks.peers;

import java.util.concurrent.TimeUnit;
import org.redisson.Redisson;
import org.redisson.api.RSemaphore;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;

/** Redisson's lock, which its watchdog keeps alive. */
final class RedisClient {
    private RedisClient() {}

    static Client connect(Venue venue) {
        RedissonClient redisson = open(venue);
        return new LockClient(redisson.getLock(Client.NAME), () -> shutDown(redisson));
    }

    /** Redisson's cheapest semaphore, which never gets a dead client's permits back. */
    static Client semaphore(Venue venue, int permits) {
        RedissonClient redisson = open(venue);
        RSemaphore semaphore = redisson.getSemaphore(Client.NAME);
        semaphore.trySetPermits(permits);
        AutoCloseable permit = semaphore::release;
        return new HolderClient(
                () -> {
                    semaphore.acquire();
                    return permit;
                },
                () -> shutDown(redisson));
    }

    private static void shutDown(RedissonClient redisson) {
        redisson.shutdown(0, 5, TimeUnit.SECONDS);
    }

    private static RedissonClient open(Venue venue) {
        Config config = new Config()
                .setLockWatchdogTimeout(venue.timeout().toMillis())
                .setCheckLockSyncedSlaves(false) // There is no replica to wait for.
                .setNettyThreads(1) // One thread locks, so more would only add hand-overs.
                .setThreads(1);
        config.useSingleServer().setAddress("redis://" + venue.address()).setConnectionMinimumIdleSize(2);
        return Redisson.create(config);
    }
}
