package dev.conclave.agreement;

import dev.conclave.ConclaveException;
import dev.conclave.directory.Entries;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Gate;
import dev.conclave.directory.Name;
import dev.conclave.directory.NameDirectory;
import dev.conclave.membership.Membership;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Ties a handle to the first object that it uses. Without that, a handle could return one decision, and after a
 * retirement that it knows nothing of, another.
 */
final class Binding<S> {
    private final Name name;
    private final Membership membership;
    private final Entries<S> entries;
    private final AtomicReference<@Nullable Gate<S>> bound = new AtomicReference<>();

    Binding(Name name, Membership membership, Entries<S> entries) {
        this.name = name;
        this.membership = membership;
        this.entries = entries;
    }

    /** Runs an action on the object while it is pinned. {@code open} finds or creates the object. */
    <T> T update(Supplier<Gate<S>> open, Function<Entry, T> action) {
        while (true) {
            Gate<S> known = bound.get();
            Gate<S> gate = known != null ? known : open.get();
            T result = entries.visit(gate, () -> bindTo(gate) ? action.apply(gate.entry()) : null);
            if (result != null) {
                return result;
            }
            if (known != null) {
                throw retired();
            }
        }
    }

    /** Reads the object, if it exists, without pinning it. The reader must cope with an entry that is being reused. */
    <T> Optional<T> read(Function<Entry, T> reader) {
        while (true) {
            membership.lifecycle().check();
            Gate<S> known = bound.get();
            Gate<S> gate = known != null ? known : entries.find(name);
            if (gate == null) {
                return Optional.empty();
            }
            T result = reader.apply(gate.entry());
            if (NameDirectory.isNamed(membership.registers(), gate.entry()) && bindTo(gate)) {
                return Optional.of(result);
            }
            if (known != null) {
                throw retired();
            }
        }
    }

    boolean retire() {
        Gate<S> known = bound.get();
        Gate<S> gate = known != null ? known : entries.find(name);
        return gate != null
                && Boolean.TRUE.equals(entries.visit(
                        gate, () -> bindTo(gate) && entries.directory().retire(gate.entry())));
    }

    /** Returns false if another thread has bound this handle to another object first. */
    private boolean bindTo(Gate<S> gate) {
        return bound.compareAndSet(null, gate) || gate.equals(bound.get());
    }

    private ConclaveException retired() {
        return new ConclaveException(
                "The " + name + " was retired. To start a new one under that name, get a new handle.");
    }
}
