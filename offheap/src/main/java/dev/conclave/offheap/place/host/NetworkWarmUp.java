package dev.conclave.offheap.place.host;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;

/** A third of a JVM's first {@code open} is the JDK starting its socket classes. This does that on another core. */
final class NetworkWarmUp extends Thread {
    private static volatile boolean started;

    private NetworkWarmUp() {
        super(null, null, "conclave-warm-up", 0, false);
        setDaemon(true);
    }

    static void startOnce() {
        if (!started) {
            started = true;
            new NetworkWarmUp().start();
        }
    }

    @Override
    public void run() {
        try {
            ServerSocketChannel.open(StandardProtocolFamily.UNIX).close();
            Selector.open().close();
        } catch (IOException | RuntimeException | LinkageError e) {
            // The opening thread meets the same trouble, and reports it.
        }
    }
}
