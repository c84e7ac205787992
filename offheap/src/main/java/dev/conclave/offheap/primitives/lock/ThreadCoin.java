package dev.conclave.offheap.primitives.lock;

import dev.conclave.core.register.Coin;
import java.util.concurrent.ThreadLocalRandom;

/** The calling thread's own randomness. */
public enum ThreadCoin implements Coin {
    INSTANCE;

    @Override
    public int roll(int bound) {
        return ThreadLocalRandom.current().nextInt(bound);
    }
}
