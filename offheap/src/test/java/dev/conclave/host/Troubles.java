package dev.conclave.host;

import dev.conclave.Conclave;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.testing.Splice;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.channels.ServerSocketChannel;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** What a JVM can suffer that must not cost its member its background work. A {@link Puppet} brings it on itself. */
final class Troubles {
    private static Object ballast;

    private Troubles() {}

    /** Fills the heap to the last byte, keeps it so for a second, runs an action, and keeps it so for a while more. */
    static void withFullHeap(Runnable action) throws InterruptedException {
        // Linked now, while that is possible.
        Thread.sleep(1);
        try {
            fillHeap();
            Thread.sleep(1000);
            fillHeap();
            action.run();
            Thread.sleep(300);
        } finally {
            ballast = null;
        }
    }

    private static void fillHeap() {
        for (int size = 1 << 18; size > 0; ) {
            try {
                Object[] more = new Object[size];
                more[0] = ballast;
                ballast = more;
            } catch (OutOfMemoryError full) {
                size /= 8;
            }
        }
    }

    /** From now on a log line never gets written, as on a full pipe. The latch counts the first that tries. */
    static CountDownLatch blockLog() {
        CountDownLatch blocked = new CountDownLatch(1);
        System.setErr(new PrintStream(new OutputStream() {
            @Override
            public void write(int b) {
                blocked.countDown();
                new Semaphore(0).acquireUninterruptibly();
            }
        }));
        return blocked;
    }

    /** Makes a live member's socket refuse connections, as a full backlog does on macOS. */
    static void refuseConnections(Conclave member) throws IOException {
        Splice.part(((DomainMember) member).place().links(), ServerSocketChannel.class)
                .close();
    }

    /** Throws a checked exception that the signature does not declare, as Kotlin code can. */
    @SuppressWarnings("unchecked")
    static <T extends Throwable> void throwUndeclared(Throwable checked) throws T {
        throw (T) checked;
    }
}
