package dev.conclave.offheap.engine;

/**
 * Why a failed member cannot take its next step yet.
 *
 * @param isOwnHold whether this process is seen to be at work, so that restarting it would do harm
 */
record Obstacle(String text, boolean isOwnHold) {
    static final Obstacle OWN_HOLD = new Obstacle("it still holds a lock", true);

    static final Obstacle LOST_REGISTERS =
            new Obstacle("its register file was truncated or overwritten, so it cannot tell who may still hold locks");

    Obstacle(String text) {
        this(text, false);
    }
}
