package dev.conclave.metrics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps meters for each of the first names, and one shared set for the rest, whose names it does not remember. */
final class CappedNames<M> {
    static final String OTHER = "(other)";

    private final int cap;
    private final Function<String, M> register;
    private final Map<String, M> named = new ConcurrentHashMap<>();
    private volatile @Nullable M other;

    CappedNames(int cap, Function<String, M> register) {
        this.cap = cap;
        this.register = register;
    }

    M get(String name) {
        // Read first: once it is there the map is final, so a miss in the map is final too.
        M shared = other;
        M own = named.get(name);
        if (own != null) {
            return own;
        }
        return shared != null ? shared : admit(name);
    }

    /** Returns the tag value of a name that {@link #get} has seen. */
    String tagOf(String name) {
        return named.containsKey(name) ? name : OTHER;
    }

    private synchronized M admit(String name) {
        if (named.size() < cap || named.containsKey(name)) {
            return named.computeIfAbsent(name, register);
        }
        M shared = other;
        if (shared == null) {
            shared = register.apply(OTHER);
            other = shared;
        }
        return shared;
    }
}
