package dev.conclave.support;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes lines in order on a thread of its own, so that a destination that blocks or throws holds up nobody. The thread
 * exists only while there are lines, and so keeps no class loader alive.
 */
public final class BackgroundWriter {
    private static final int CAPACITY = 1024;

    private final String threadName;
    private final Consumer<String> reportLoss;
    private final Queue<Runnable> lines = new ArrayDeque<>(CAPACITY);

    private boolean writing;
    private long lastProgress;
    private long dropped;

    /** Creates a writer. Its thread passes {@code reportLoss} a line that counts those for which there was no room. */
    public BackgroundWriter(String threadName, Consumer<String> reportLoss) {
        this.threadName = threadName;
        this.reportLoss = reportLoss;
    }

    /** Queues the writing of a line. */
    public synchronized void add(Runnable line) {
        if (lines.size() < CAPACITY) {
            lines.add(line);
        } else {
            dropped++;
        }
        if (!writing) {
            try {
                new Worker().start();
                writing = true;
                lastProgress = System.nanoTime();
            } catch (OutOfMemoryError noThread) {
                // The next line tries again, and takes this one along.
            }
        }
    }

    /** Waits until all is written, or one line has taken {@code patienceNanos}. It keeps interrupts for later. */
    public synchronized void flush(long patienceNanos) {
        boolean interrupted = false;
        while (writing && System.nanoTime() - lastProgress < patienceNanos) {
            try {
                NANOSECONDS.timedWait(this, patienceNanos - (System.nanoTime() - lastProgress));
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized @Nullable Runnable next() {
        lastProgress = System.nanoTime();
        if (!lines.isEmpty()) {
            return lines.remove();
        }
        if (dropped > 0) {
            String loss = dropped + " messages were dropped, because writing was blocked";
            dropped = 0;
            return () -> reportLoss.accept(loss);
        }
        writing = false;
        notifyAll();
        return null;
    }

    private final class Worker extends Thread {
        Worker() {
            super(null, null, threadName, 0, false);
            setDaemon(true);
        }

        @Override
        public void run() {
            while (true) {
                try {
                    Runnable line = next();
                    if (line == null) {
                        return;
                    }
                    line.run();
                } catch (Throwable unwritable) {
                    // There is nobody left to tell, and the next line may fare better.
                }
            }
        }
    }
}
