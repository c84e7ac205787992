package dev.conclave.offheap.place.host.register;

import java.nio.ByteBuffer;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Starts Chronicle away from the caller's thread. Chronicle's own thread never ends, and inherits from its creator the
 * context class loader, the inheritable thread locals and, before JDK 24, the class loaders of all that is on the stack.
 * Any of those could keep an application in memory after it was redeployed.
 */
final class ChronicleStart {
    private static volatile boolean done;

    private ChronicleStart() {}

    /** Throws what Chronicle throws. It ignores and keeps interrupts. */
    @SuppressWarnings("removal") // Nothing else leaves the callers out of what a new thread inherits.
    static void ensure() {
        if (done) {
            return;
        }
        try {
            AccessController.doPrivileged((PrivilegedAction<CompletableFuture<Void>>)
                            () -> CompletableFuture.runAsync(ChronicleStart::useOnce, ChronicleStart::runDetached))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        done = true;
    }

    private static void runDetached(Runnable work) {
        Thread thread = new Thread(null, work, "conclave-chronicle-start", 0, false);
        thread.setContextClassLoader(ChronicleStart.class.getClassLoader());
        thread.setDaemon(true);
        thread.start();
    }

    private static void useOnce() {
        new ChronicleRegisters(ByteBuffer.allocateDirect(Long.BYTES)).write(0, 1);
    }
}
