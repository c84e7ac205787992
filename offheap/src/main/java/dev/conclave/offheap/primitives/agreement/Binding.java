package dev.conclave.offheap.primitives.agreement;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Name;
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
    private final Lifecycle lifecycle;
    private final Gates<S> gates;
    private final AtomicReference<@Nullable Gate<S>> bound = new AtomicReference<>();

    Binding(Name name, Lifecycle lifecycle, Gates<S> gates) {
        this.name = name;
        this.lifecycle = lifecycle;
        this.gates = gates;
    }

    /** Runs an action on the object while it is pinned. {@code open} finds or creates the object. */
    <T> T update(Supplier<Gate<S>> open, Function<Entry, T> action) {
        while (true) {
            Gate<S> known = bound.get();
            Gate<S> gate = known != null ? known : open.get();
            T result = gates.visit(gate, () -> bindTo(gate) ? action.apply(gate.entry()) : null);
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
            lifecycle.check();
            Gate<S> known = bound.get();
            Gate<S> gate = known != null ? known : gates.find(name);
            if (gate == null) {
                return Optional.empty();
            }
            T result = reader.apply(gate.entry());
            if (gates.isNamed(gate) && bindTo(gate)) {
                return Optional.of(result);
            }
            if (known != null) {
                throw retired();
            }
        }
    }

    boolean retire() {
        Gate<S> known = bound.get();
        Gate<S> gate = known != null ? known : gates.find(name);
        return gate != null && Boolean.TRUE.equals(gates.visit(gate, () -> bindTo(gate) && gates.retire(gate)));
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
