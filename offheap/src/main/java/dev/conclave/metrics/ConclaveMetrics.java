package dev.conclave.metrics;

import dev.conclave.Conclave;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.IdentityHashMap;
import java.util.Objects;

/**
 * Reports one member's locks and elections, and how full its domain is, as meters named {@code conclave.*}. The member
 * is observed only from {@link #bindTo} until {@link #close}.
 *
 * <p>The first lock names and election names that are seen become tag values. Those beyond a cap share the value {@code
 * (other)}, so a lock for each order cannot flood a registry.
 */
@SuppressWarnings("exports") // Requiring Micrometer transitively would force it on every module that uses Conclave.
public final class ConclaveMetrics implements MeterBinder, AutoCloseable {
    private static final int DEFAULT_MAX_NAMES = 100;

    private final Conclave conclave;
    private final Tags tags;
    private final int maxNames;
    private final IdentityHashMap<MeterRegistry, MemberMeters> bindings = new IdentityHashMap<>();

    /** Describes the meters of a member, with a cap of 100 lock names and 100 election names. */
    public ConclaveMetrics(Conclave conclave) {
        this(conclave, Tags.empty(), DEFAULT_MAX_NAMES);
    }

    /**
     * Describes the meters of a member.
     *
     * @param tags added to every meter; two members of one domain that share a registry must differ in them
     * @param maxNames how many lock names, and how many election names, get a tag value of their own
     * @throws IllegalArgumentException if {@code maxNames} is negative
     */
    public ConclaveMetrics(Conclave conclave, Iterable<Tag> tags, int maxNames) {
        if (maxNames < 0) {
            throw new IllegalArgumentException("maxNames must be 0 or more, but is " + maxNames + ".");
        }
        this.conclave = Objects.requireNonNull(conclave, "conclave");
        this.tags = Tags.of(Objects.requireNonNull(tags, "tags"));
        this.maxNames = maxNames;
    }

    /**
     * Registers the meters, unless they are bound to this registry already.
     *
     * @throws IllegalStateException if the member is closed or has failed
     */
    @Override
    public void bindTo(MeterRegistry registry) {
        synchronized (bindings) {
            bindings.computeIfAbsent(registry, unbound -> MemberMeters.bind(conclave, registry, tags, maxNames));
        }
    }

    /** Stops observing the member, and removes the meters from their registries. The member stays open. */
    @Override
    public void close() {
        synchronized (bindings) {
            bindings.values().forEach(MemberMeters::unbind);
            bindings.clear();
        }
    }
}
