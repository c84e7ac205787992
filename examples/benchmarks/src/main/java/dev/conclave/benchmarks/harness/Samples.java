package dev.conclave.benchmarks.harness;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A few measurements, kept exactly. */
public final class Samples {
    private final List<Long> values = new ArrayList<>();

    public void add(long value) {
        values.add(value);
    }

    public int count() {
        return values.size();
    }

    public double mean() {
        return values.stream().mapToLong(Long::longValue).average().orElseThrow();
    }

    public long median() {
        return percentile(50);
    }

    /** Returns the least sample that at least {@code percent} of all are no greater than: the nearest rank. */
    public long percentile(int percent) {
        Collections.sort(values);
        int rank = (percent * values.size() + 99) / 100;
        return values.get(rank - 1);
    }
}
