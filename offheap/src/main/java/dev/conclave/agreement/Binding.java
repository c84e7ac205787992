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
        Gate<S> known = bound.get();
        Gate<S> gate = known != null ? known : bind(open.get());
        T result = entries.visit(gate, () -> action.apply(gate.entry()));
        if (result == null) {
            throw retired();
        }
        return result;
    }

    /** Reads the object, if it exists, without pinning it. The reader must cope with an entry that is being reused. */
    <T> Optional<T> read(Function<Entry, T> reader) {
        Gate<S> gate = existing();
        if (gate == null) {
            return Optional.empty();
        }
        T result = reader.apply(gate.entry());
        if (!NameDirectory.isNamed(membership.registers(), gate.entry())) {
            throw retired();
        }
        return Optional.of(result);
    }

    boolean retire() {
        Gate<S> gate = existing();
        return gate != null
                && Boolean.TRUE.equals(
                        entries.visit(gate, () -> entries.directory().retire(gate.entry())));
    }

    private @Nullable Gate<S> existing() {
        membership.lifecycle().check();
        Gate<S> known = bound.get();
        if (known != null) {
            return known;
        }
        Gate<S> found = entries.find(name);
        return found == null ? null : bind(found);
    }

    private Gate<S> bind(Gate<S> gate) {
        Gate<S> earlier = bound.compareAndExchange(null, gate);
        return earlier != null ? earlier : gate;
    }

    private ConclaveException retired() {
        return new ConclaveException(
                "The " + name + " was retired. To start a new one under that name, get a new handle.");
    }
}
