package dev.conclave.host;

import dev.conclave.ConclaveException;
import dev.conclave.FencedLock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Counts as {@link Workloads#count} does, on a thread of its own, and tries again while its member has stopped. */
final class PersistentCounter {
    private volatile boolean stopping;
    private final FutureTask<Long> counted;

    private PersistentCounter(FencedLock lock, Path tally) {
        counted = new FutureTask<>(() -> countUntilStopped(lock, tally));
    }

    static PersistentCounter start(FencedLock lock, Path tally) {
        PersistentCounter counter = new PersistentCounter(lock, tally);
        Thread thread = new Thread(counter.counted);
        thread.setDaemon(true);
        thread.start();
        return counter;
    }

    private long countUntilStopped(FencedLock lock, Path tally) throws IOException, InterruptedException {
        long count = 0;
        while (!stopping) {
            try {
                Workloads.count(lock, tally, 1);
                count++;
            } catch (ConclaveException stopped) {
                Thread.sleep(1);
            }
        }
        return count;
    }

    /** Returns how often it has counted. */
    long stop() throws InterruptedException, ExecutionException {
        stopping = true;
        return counted.get();
    }
}
