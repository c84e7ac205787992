package dev.conclave.host;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The longer jobs of a {@link Puppet}. */
final class Workloads {
    static final int VIRTUAL_THREADS = 500;
    private static final int BUSY_THREADS = 12;

    private Workloads() {}

    /** Adds to a tally file, which holds a count and the last token, in a way that loses updates without the lock. */
    static void count(FencedLock lock, Path tally, int times) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(tally.toFile(), "rw")) {
            for (int i = 0; i < times; i++) {
                lock.lock();
                try {
                    file.seek(0);
                    long count = file.readLong();
                    Habits.require(file.readLong() < lock.fencingToken(), "A token is out of order");
                    LockSupport.parkNanos(1);
                    file.seek(0);
                    file.writeLong(count + 1);
                    file.writeLong(lock.fencingToken());
                } finally {
                    lock.unlock();
                }
            }
        }
    }

    /** Counts once on each of many virtual threads, some of which open a member of their own and lead with it. */
    static void countOnVirtualThreads(Conclave.Builder builder, Path tally) throws Exception {
        ExecutorService threads = (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        try (Conclave shared = threads.submit(builder::open).get()) {
            List<Callable<Void>> tasks = new ArrayList<>();
            for (int i = 0; i < VIRTUAL_THREADS; i++) {
                boolean joins = i % 50 == 0;
                tasks.add(() -> {
                    if (joins) {
                        try (Conclave own = builder.open();
                                Candidacy candidacy = own.election(Puppet.NAME).join()) {
                            Habits.require(candidacy.awaitLeadership(Duration.ofDays(1)), "Never elected");
                            count(own.lock(Puppet.NAME), tally, 1);
                        }
                    } else {
                        count(shared.lock(Puppet.NAME), tally, 1);
                    }
                    return null;
                });
            }
            for (Future<Void> result : threads.invokeAll(tasks)) {
                result.get();
            }
        }
    }

    /**
     * Keeps half of many threads creating domains and half joining, each in directories of its own, so that one kill
     * lands in many places. It returns once all are under way.
     */
    static void createAndJoinForEver(Path parent) throws InterruptedException {
        CountDownLatch underWay = new CountDownLatch(BUSY_THREADS);
        for (int i = 0; i < BUSY_THREADS; i++) {
            int thread = i;
            Habits.inBackground(() -> {
                for (int round = 0; ; round++) {
                    Path directory = parent.resolve(thread + "-" + (thread % 2 == 0 ? round : 0));
                    Conclave.builder("test")
                            .directory(directory)
                            .members(2)
                            .names(256)
                            .decisions(0)
                            .open()
                            .close();
                    if (round == 0) {
                        underWay.countDown();
                    }
                }
            });
        }
        underWay.await();
    }

    static void openAndClose(Conclave.Builder builder, int times) throws InterruptedException {
        for (int i = 0; i < times; i++) {
            try (Conclave conclave = builder.open()) {
                FencedLock lock = conclave.lock(Puppet.NAME);
                Habits.require(lock.tryLock(1, TimeUnit.DAYS), "Never acquired");
                lock.unlock();
                if (i % 20 == 0) {
                    conclave.election(Puppet.NAME).join().awaitLeadership(Duration.ofDays(1));
                    builder.inspect();
                }
            }
        }
    }

    /** Counts what this process could leak: descriptors, threads, mappings, files, and kilobytes of heap. */
    static String resources(Path directory) throws IOException {
        Habits.collectGarbage();
        long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        long mappings = Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains(directory.toString()))
                .count();
        return new File("/proc/self/fd").list().length + " " + Thread.activeCount() + " " + mappings + " "
                + directory.toFile().list().length + " " + heap / 1024;
    }
}
