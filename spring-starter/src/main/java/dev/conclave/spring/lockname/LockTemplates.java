package dev.conclave.spring.lockname;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/**
 * Tells an observer which template a lock's name came from. Lock events come on the locking thread, so the guard leaves
 * the template there while it locks or unlocks.
 */
public final class LockTemplates {
    private record Remembered(String template, int calls) {}

    private final Map<String, Remembered> byName = new ConcurrentHashMap<>();
    private final Map<String, Integer> permitsByTemplate = new ConcurrentSkipListMap<>();
    // Not static, so that one application's templates do not reach another's meters.
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<String> current = new ThreadLocal<>();

    /** Throws if the template has another number of permits already, since its guards would not exclude each other. */
    public void add(LockNameTemplate template, int permits) {
        int others = permitsByTemplate.computeIfAbsent(template.toString(), unused -> permits);
        if (others != permits) {
            throw new IllegalArgumentException("it gives '" + template + "' " + permits
                    + " permits, and another method gives it " + others + ". Use one number, or two names.");
        }
    }

    /** Returns the templates of the locks that were found at start-up. */
    public List<String> known() {
        return templates(permits -> permits == 1);
    }

    /** Returns the templates of the semaphores that were found at start-up. */
    public List<String> knownSemaphores() {
        return templates(permits -> permits > 1);
    }

    private List<String> templates(IntPredicate permits) {
        return permitsByTemplate.entrySet().stream()
                .filter(entry -> permits.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Takes or releases a lock that the template named, and returns the step's result. */
    public <T> T during(LockNameTemplate template, Supplier<T> step) {
        current.set(template.toString());
        try {
            return step.get();
        } finally {
            current.remove();
        }
    }

    /** Notes the template of a lock whose events come on any thread, until the result is run. */
    public Runnable remember(String lock, LockNameTemplate template) {
        byName.merge(
                lock,
                new Remembered(template.toString(), 1),
                (old, one) -> new Remembered(old.template(), old.calls() + 1));
        return () -> byName.computeIfPresent(
                lock, (name, old) -> old.calls() == 1 ? null : new Remembered(old.template(), old.calls() - 1));
    }

    /** Returns the template of a lock that is being taken or released, or its name if it has none. */
    public String templateOf(String lock) {
        String template = current.get();
        if (template != null) {
            return template;
        }
        Remembered remembered = byName.get(lock);
        return remembered == null ? lock : remembered.template();
    }
}
