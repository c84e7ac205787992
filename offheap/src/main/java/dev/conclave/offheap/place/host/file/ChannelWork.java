package dev.conclave.offheap.place.host.file;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;

/** Work on a channel that it opens itself, so that it can start over when an interrupt closes that channel. */
public interface ChannelWork<T> {
    T attempt() throws IOException;

    /** Attempts it until no interrupt gets in the way, and keeps the interrupt status. */
    static <T> T uninterruptibly(ChannelWork<T> work) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try {
                    return work.attempt();
                } catch (ClosedByInterruptException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
