package dev.conclave.chaos;

import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Counts the faults of a run by where they landed, and the work that went on meanwhile. */
final class Tally {
    enum Event {
        /** Every SIGKILL that was a fault, stopped first or not. */
        ALL_KILLS,
        /** Those whose victim had joined the domain. */
        KILLS_OF_MEMBERS,
        KILLS_OF_RUNNING_JVMS,
        BLACKOUTS,
        ORDERLY_REJOINS,
        HOLDS,
        HOLDS_AFTER_A_DEATH,
        TERMS,
        LISTENER_CALLS,
        LEASES,
        DECISIONS,
        TEST_AND_SETS_WON,
        ROUNDS_OF_SYNCHRONIZERS,
        TASKS_DONE
    }

    private record Landing(Phase phase, Fault fault) {}

    private final Map<Object, Long> counts = new HashMap<>();

    void count(Fault fault, Collection<Phase> phases) {
        counts.merge(fault, 1L, Long::sum);
        phases.forEach(phase -> counts.merge(new Landing(phase, fault), 1L, Long::sum));
    }

    void count(Event event, long times) {
        counts.merge(event, times, Long::sum);
    }

    void count(Trouble trouble) {
        counts.merge(trouble, 1L, Long::sum);
    }

    void countKill(Setup victim) {
        counts.merge(victim, 1L, Long::sum);
        count(Event.ALL_KILLS, 1);
    }

    long kills(Setup victim) {
        return get(victim);
    }

    long times(Trouble trouble) {
        return get(trouble);
    }

    void add(Tally other) {
        other.counts.forEach((key, count) -> counts.merge(key, count, Long::sum));
    }

    long faults() {
        return get(Fault.FREEZE) + get(Fault.KILL);
    }

    long landings(Phase phase, Fault fault) {
        return get(new Landing(phase, fault));
    }

    long times(Event event) {
        return get(event);
    }

    private long get(Object key) {
        return counts.getOrDefault(key, 0L);
    }

    @Override
    public String toString() {
        StringBuilder table = new StringBuilder(row("", "freezes", "kills"));
        for (Phase phase : Phase.values()) {
            table.append(row(phase, landings(phase, Fault.FREEZE), landings(phase, Fault.KILL)));
        }
        table.append(row("all", get(Fault.FREEZE), get(Fault.KILL)));
        for (Event event : Event.values()) {
            table.append(row(event, times(event), ""));
        }
        for (Setup setup : Setup.values()) {
            table.append(row("kills: " + setup, kills(setup), ""));
        }
        for (Trouble trouble : Trouble.values()) {
            table.append(row("trouble: " + trouble, times(trouble), ""));
        }
        return table.toString();
    }

    private static String row(Object label, Object first, Object second) {
        return String.format(
                "%-28s %9s %9s%n", label.toString().toLowerCase(Locale.ROOT).replace('_', ' '), first, second);
    }
}
