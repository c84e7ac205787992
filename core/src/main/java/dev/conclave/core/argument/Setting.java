package dev.conclave.core.argument;

/** The numeric settings of a domain, with their ranges and defaults. */
public enum Setting {
    MEMBERS("members", 1, 1024, 64),
    NAMES("names", 1, 500_000, 4096),
    DECISIONS("decisions", 0, 100_000, 512),
    RANDOMIZED_DECISIONS("randomizedDecisions", 0, 100_000, 100),
    CHAIN_LENGTH("chainLength", 1, 32, 4);

    private final String key;
    private final int min;
    private final int max;
    private final int byDefault;

    Setting(String key, int min, int max, int byDefault) {
        this.key = key;
        this.min = min;
        this.max = max;
        this.byDefault = byDefault;
    }

    /** The name of the builder's method. */
    public String key() {
        return key;
    }

    public int byDefault() {
        return byDefault;
    }

    /** Returns {@code value} if it is in range. */
    public int check(int value) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(key + " must be from " + min + " to " + max + ", but is " + value);
        }
        return value;
    }
}
