package dev.conclave.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.FencedLock;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.primitives.lock.LockProtocol;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;

/** Makes two members meet inside a lock's first splitter. Left to chance, that can take minutes on a busy machine. */
public final class Collision {
    private Collision() {}

    /**
     * Has the rival sign the splitter just after the winner, and stand still until the winner holds the lock. So the
     * winner cannot win by the fast path. Both locks are free again afterwards.
     */
    public static void between(FencedLock winner, FencedLock rival) throws Exception {
        CompletableFuture<Void> rivalSigned = new CompletableFuture<>();
        CompletableFuture<Void> decided = new CompletableFuture<>();
        FutureTask<Boolean> rivalsTry = new FutureTask<>(rival::tryLock);
        afterSigning(rival, () -> {
            rivalSigned.complete(null);
            decided.join();
        });
        afterSigning(winner, () -> {
            new Thread(rivalsTry).start();
            rivalSigned.orTimeout(Child.PATIENCE.toSeconds(), SECONDS).join();
        });

        try {
            assertThat(winner.tryLock()).as("The winner's try").isTrue();
        } finally {
            decided.complete(null);
        }
        assertThat(rivalsTry.get(Child.PATIENCE.toSeconds(), SECONDS))
                .as("The rival's try")
                .isFalse();
        winner.unlock();
    }

    /** An acquisition's first fenced write is its pin, and its second signs the splitter. */
    private static void afterSigning(FencedLock lock, Runnable action) {
        Splice.into(Splice.part(lock, LockProtocol.class), real -> new CasRegisters() {
            private int writes;

            @Override
            public long read(int index) {
                return real.read(index);
            }

            @Override
            public void write(int index, long value) {
                real.write(index, value);
                if (++writes == 2) {
                    action.run();
                }
            }

            @Override
            public boolean compareAndSet(int index, long expected, long value) {
                return real.compareAndSet(index, expected, value);
            }
        });
    }
}
