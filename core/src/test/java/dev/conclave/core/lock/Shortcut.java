package dev.conclave.core.lock;

import dev.conclave.core.register.Registers;

/** A tempting simplification of the lock, planted by changing what the real class sees of its registers. */
enum Shortcut {
    NONE,
    NO_CHECK_AFTER_PINNING,
    NO_CHECK_AFTER_THE_PIN_SCAN,
    UNPINNING_BEFORE_PUBLISHING,
    CLEARING_A_PINNED_BANK,
    RESUMING_WITHOUT_THE_TOKEN,
    RESUMING_BY_AN_EARLY_TOKEN,
    RESUMING_WITHOUT_THE_PIN_SCAN;

    /** Answers reads of a range of registers with a fixed value, without taking a step. */
    static Registers assuming(Registers real, int from, int to, long value) {
        return new Registers() {
            @Override
            public long read(int index) {
                return index >= from && index < to ? value : real.read(index);
            }

            @Override
            public void write(int index, long written) {
                real.write(index, written);
            }
        };
    }
}
