package dev.conclave.benchmarks.peers;

import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.recipes.leader.LeaderLatch;
import org.apache.curator.framework.recipes.locks.InterProcessMutex;
import org.apache.curator.framework.recipes.locks.InterProcessSemaphoreV2;
import org.apache.curator.retry.ExponentialBackoffRetry;

/** Curator's lock and election. */
final class ZooKeeperClient implements Client {
    private final CuratorFramework curator;
    private final InterProcessMutex mutex;

    ZooKeeperClient(Venue venue) throws InterruptedException {
        curator = open(venue);
        mutex = new InterProcessMutex(curator, "/lock-" + NAME);
    }

    static Client semaphore(Venue venue, int permits) throws InterruptedException {
        CuratorFramework curator = open(venue);
        InterProcessSemaphoreV2 semaphore = new InterProcessSemaphoreV2(curator, "/semaphore-" + NAME, permits);
        return new HolderClient(semaphore::acquire, curator);
    }

    private static CuratorFramework open(Venue venue) throws InterruptedException {
        int timeout = (int) venue.timeout().toMillis();
        CuratorFramework curator = CuratorFrameworkFactory.builder()
                .connectString(venue.address())
                .sessionTimeoutMs(timeout)
                .connectionTimeoutMs(timeout)
                .ensembleTracker(false)
                .retryPolicy(new ExponentialBackoffRetry(100, 3))
                .build();
        curator.start();
        curator.blockUntilConnected();
        return curator;
    }

    @Override
    public void lock() throws Exception {
        mutex.acquire();
    }

    @Override
    public void unlock() throws Exception {
        mutex.release();
    }

    @Override
    public void lead() throws Exception {
        LeaderLatch latch = new LeaderLatch(curator, "/election-" + NAME);
        latch.start();
        latch.await();
    }

    @Override
    public void close() {
        curator.close();
    }
}
