package dev.conclave.benchmarks.peers;

import java.util.concurrent.TimeUnit;
import org.redisson.Redisson;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;

/** Redisson's lock, which its watchdog keeps alive. */
final class RedisClient {
    private RedisClient() {}

    static Client connect(Venue venue) {
        Config config = new Config()
                .setLockWatchdogTimeout(venue.timeout().toMillis())
                .setCheckLockSyncedSlaves(false) // There is no replica to wait for.
                .setNettyThreads(1) // One thread locks, so more would only add hand-overs.
                .setThreads(1);
        config.useSingleServer().setAddress("redis://" + venue.address()).setConnectionMinimumIdleSize(2);
        RedissonClient redisson = Redisson.create(config);
        return new LockClient(redisson.getLock(Client.NAME), () -> redisson.shutdown(0, 5, TimeUnit.SECONDS));
    }
}
