package dev.conclave.spring.leadership;

import org.springframework.context.SmartLifecycle;

/**
 * Begins to leave the elections when a shutdown begins. The schedulers have stopped by then, so a leader that stayed
 * while its requests drain would keep their jobs from running anywhere.
 */
final class EarlyHandOver implements SmartLifecycle {
    /** Before message listeners and web servers drain, but after the application's beans that name no phase. */
    private static final int PHASE = DEFAULT_PHASE - 1;

    private final Runnable handOver;
    private volatile boolean running;

    EarlyHandOver(Runnable handOver) {
        this.handOver = handOver;
    }

    @Override
    public void start() {
        running = true;
    }

    @Override
    public void stop() {
        running = false;
        handOver.run();
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
