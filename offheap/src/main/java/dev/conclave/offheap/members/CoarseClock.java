package dev.conclave.offheap.members;

/** The wall clock as of the agent thread's last round. It costs the lock's fast path one read, not a clock call. */
public final class CoarseClock {
    private volatile long millis = System.currentTimeMillis();

    public long millis() {
        return millis;
    }

    public void tick() {
        millis = System.currentTimeMillis();
    }
}
