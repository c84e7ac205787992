package dev.conclave.benchmarks.report;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** A named figure for each of several numbers of processes. */
public record Series(String name, NavigableMap<Integer, Double> points) {
    public static Series of(String name, List<Integer> sizes, IntToDoubleFunction figure) {
        NavigableMap<Integer, Double> points = new TreeMap<>();
        sizes.forEach(n -> points.put(n, figure.applyAsDouble(n)));
        return new Series(name, points);
    }

    /** Draws a bound whose constant is unknown: the least multiple of {@code shape} that no point here exceeds. */
    public Series envelope(String label, IntToDoubleFunction shape) {
        double constant = points.keySet().stream()
                .mapToDouble(n -> at(n) / shape.applyAsDouble(n))
                .max()
                .orElseThrow();
        return of(label, List.copyOf(points.keySet()), n -> constant * shape.applyAsDouble(n));
    }

    /** Returns the figure for {@code n}, or NaN. */
    public double at(int n) {
        return points.getOrDefault(n, Double.NaN);
    }
}
