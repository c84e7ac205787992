package dev.conclave.spring.lockname;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.BooleanSupplier;

/**
 * Tells an observer which template a lock's name came from. Lock events come on the locking thread, so the guard leaves
 * the template there while it locks or unlocks.
 */
public final class LockTemplates {
    private final Set<String> known = new CopyOnWriteArraySet<>();
    // Not static, so that one application's templates do not reach another's meters.
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<String> current = new ThreadLocal<>();

    public void add(LockNameTemplate template) {
        known.add(template.toString());
    }

    /** Returns the templates of the guards that were found at start-up. */
    public List<String> known() {
        return List.copyOf(known);
    }

    /** Takes or releases a lock that the template named, and returns the step's result. */
    public boolean during(LockNameTemplate template, BooleanSupplier step) {
        current.set(template.toString());
        try {
            return step.getAsBoolean();
        } finally {
            current.remove();
        }
    }

    /** Returns the template of the lock that this thread is taking or releasing, or its name if it has none. */
    public String templateOf(String lock) {
        String template = current.get();
        return template == null ? lock : template;
    }
}
