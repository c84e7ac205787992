package com.example.boxoffice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.recipes.locks.InterProcessMutex;
import org.springframework.integration.support.locks.LockRegistry;

/** A registry of Curator's mutexes. It keeps one for each key, which suits a few fixed keys. */
final class ZooKeeperLocks implements LockRegistry {
    private final CuratorFramework curator;
    private final String root;
    private final Map<String, Lock> byPath = new ConcurrentHashMap<>();

    ZooKeeperLocks(CuratorFramework curator, String root) {
        this.curator = curator;
        this.root = root;
    }

    @Override
    public Lock obtain(Object key) {
        return byPath.computeIfAbsent(
                root + "/" + URLEncoder.encode(key.toString(), UTF_8),
                path -> new MutexLock(path, new InterProcessMutex(curator, path)));
    }

    private record MutexLock(String path, InterProcessMutex mutex) implements Lock {
        private static final long NO_LIMIT = Long.MAX_VALUE;

        @Override
        public void lock() {
            acquireUninterruptibly(NO_LIMIT);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            acquire(NO_LIMIT);
        }

        @Override
        public boolean tryLock() {
            return acquireUninterruptibly(0);
        }

        @Override
        public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
            return acquire(unit.toMillis(time));
        }

        private boolean acquireUninterruptibly(long millis) {
            boolean interrupted = false;
            try {
                while (true) {
                    try {
                        return acquire(millis);
                    } catch (InterruptedException e) {
                        interrupted = true;
                        Thread.interrupted(); // Curator sets the status again, which would end the next try.
                    }
                }
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
        }

        private boolean acquire(long millis) throws InterruptedException {
            try {
                return mutex.acquire(millis, TimeUnit.MILLISECONDS);
            } catch (InterruptedException e) {
                throw e;
            } catch (Exception e) {
                throw new IllegalStateException("ZooKeeper could not lock " + path, e);
            }
        }

        @Override
        public void unlock() {
            try {
                mutex.release();
            } catch (RuntimeException e) {
                throw e;
            } catch (Exception e) {
                throw new IllegalStateException("ZooKeeper could not unlock " + path, e);
            }
        }

        @Override
        public Condition newCondition() {
            throw new UnsupportedOperationException("A ZooKeeper lock has no conditions.");
        }
    }
}
