package dev.conclave.zookeeper.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What all workers have reported, and the checks on it. */
final class History {
    /** A stretch of time in which a worker was certain to hold a thing. {@code finished} is set just before a release. */
    record Stretch(
            long pid,
            String thing,
            boolean shared,
            long token,
            boolean afterDeath,
            long from,
            long to,
            boolean finished) {}

    private record Key(long pid, String thing, long from) {}

    private final Map<Key, Stretch> stretches = new HashMap<>();
    private final Map<String, Stretch> latest = new HashMap<>();
    private final Map<Long, Long> lastLocked = new HashMap<>();
    private final Set<Long> resting = new HashSet<>();
    private final List<String> failures = new ArrayList<>();
    private int losses;

    synchronized void add(long pid, String line) {
        String[] words = line.split(" ", -1);
        switch (words[0]) {
            case "held" ->
                add(new Stretch(
                        pid,
                        words[1],
                        Boolean.parseBoolean(words[2]),
                        Long.parseLong(words[3]),
                        Boolean.parseBoolean(words[4]),
                        Long.parseLong(words[5]),
                        Long.parseLong(words[6]),
                        Boolean.parseBoolean(words[7])));
            case "lost" -> losses++;
            case "resting" -> resting.add(pid);
            default -> failures.add("Process " + pid + " " + line);
        }
    }

    private void add(Stretch stretch) {
        stretches.put(new Key(stretch.pid(), stretch.thing(), stretch.from()), stretch);
        latest.merge(stretch.thing(), stretch, (old, next) -> next.to() - old.to() > 0 ? next : old);
        if (stretch.thing().equals(Worker.LOCK)) {
            lastLocked.put(stretch.pid(), stretch.from());
        }
    }

    synchronized boolean hasLockedSince(long pid, long nanos) {
        assertThat(failures).isEmpty();
        return lastLocked.getOrDefault(pid, nanos) - nanos > 0;
    }

    synchronized boolean isResting(long pid) {
        assertThat(failures).isEmpty();
        return resting.contains(pid);
    }

    /** Who has led since then, if anybody has. */
    synchronized Optional<Long> leaderSince(long nanos) {
        return Optional.ofNullable(latest.get(Worker.ELECTION))
                .filter(term -> term.to() - nanos > 0)
                .map(Stretch::pid);
    }

    /** Lists each overlap, each token that did not rise, and each death that the next holder was not told of. */
    synchronized List<String> violations() {
        List<String> found = new ArrayList<>(failures);
        Map<String, Stretch> lastAlone = new HashMap<>();
        Map<String, Stretch> lastToEnd = new HashMap<>();
        for (Stretch next : stretches.values().stream()
                .sorted(Comparator.comparingLong(Stretch::from))
                .toList()) {
            Stretch alone = lastAlone.get(next.thing());
            Stretch rival = next.shared() ? alone : lastToEnd.get(next.thing());
            if (rival != null && rival.to() >= next.from()) {
                found.add("Both valid: " + rival + " and " + next);
            }
            if (alone != null && !next.shared() && next.token() <= alone.token()) {
                found.add("The token went back: " + alone + " and " + next);
            }
            if (alone != null && !alone.finished() && !next.afterDeath()) {
                found.add("Not told of a death: " + alone + " and " + next);
            }
            lastToEnd.merge(next.thing(), next, (old, other) -> other.to() > old.to() ? other : old);
            if (!next.shared()) {
                lastAlone.put(next.thing(), next);
            }
        }
        return found;
    }

    @Override
    public synchronized String toString() {
        long cutShort = stretches.values().stream()
                .filter(stretch -> !stretch.finished())
                .count();
        return stretches.size() + " holds and terms, " + cutShort + " of them cut short; " + losses
                + " lost locks reported";
    }
}
