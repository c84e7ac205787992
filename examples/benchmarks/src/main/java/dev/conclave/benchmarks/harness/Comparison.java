package dev.conclave.benchmarks.harness;

import dev.conclave.benchmarks.peers.Peer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** JMH benchmarks whose forks take turns, so that a drift in the machine's speed reaches them all. */
public final class Comparison {
    /** One method of a class of benchmarks, on one peer, with its default parameters. */
    public record Case(Peer peer, Class<?> benchmarks, String method) {}

    private static final int FORKS = 3;
    private static final int ITERATION_MILLIS = 150;

    private final Map<Case, List<Jmh.Score>> scores = new HashMap<>();

    private Comparison() {}

    public static Comparison of(List<Case> cases, Bench bench) throws Exception {
        Comparison comparison = new Comparison();
        for (int fork = 0; fork < bench.effort().samples(FORKS); fork++) {
            for (Case next : cases) {
                // Only the peers that a verdict rests on get the time for several forks.
                if (fork == 0 || next.peer() == Peer.JDK || next.peer() == Peer.FILE_LOCK) {
                    comparison.run(next, bench);
                }
            }
        }
        return comparison;
    }

    private void run(Case next, Bench bench) throws Exception {
        try (Stage stage = bench.stage(next.peer())) {
            Jmh.Score score =
                    new Jmh(next.benchmarks(), ITERATION_MILLIS, bench.effort()).run(stage, next.method(), Map.of());
            scores.computeIfAbsent(next, first -> new ArrayList<>()).add(score);
        }
    }

    /** Returns the score of the median fork, or NaNs for a case that was not run. */
    public Jmh.Score score(Case measured) {
        List<Jmh.Score> forks = scores.getOrDefault(measured, List.of()).stream()
                .sorted(Comparator.comparingDouble(Jmh.Score::nanos))
                .toList();
        return forks.isEmpty() ? new Jmh.Score(Double.NaN, Double.NaN, Double.NaN) : forks.get((forks.size() - 1) / 2);
    }
}
