package dev.conclave.metrics;

import dev.conclave.Conclave;
import dev.conclave.Synchronizer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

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
    private final Set<String> expectedLocks = new LinkedHashSet<>();
    private final Set<Map.Entry<Synchronizer, String>> expectedSynchronizers = new LinkedHashSet<>();
    private final Set<String> expectedElections = new LinkedHashSet<>();
    private volatile UnaryOperator<String> lockTag = UnaryOperator.identity();

    /** Describes the meters of a member, with a cap of 100 lock names and 100 election names. */
    public ConclaveMetrics(Conclave conclave) {
        this(conclave, Tags.empty(), DEFAULT_MAX_NAMES);
    }

    /**
     * Describes the meters of a member.
     *
     * @param tags added to every meter; two members of one domain that share a registry need the same keys, with different values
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
     * Lets locks share a tag value from now on, as all {@code order-<id>} may share {@code order}. The rule is given a
     * lock's name on the locking thread, so it should be quick. A later rule is given what the earlier ones return.
     * The rules also cover read-write locks, semaphores and run-once objects.
     */
    public void tagLocksBy(UnaryOperator<String> rule) {
        Objects.requireNonNull(rule, "rule");
        synchronized (bindings) {
            UnaryOperator<String> earlier = lockTag;
            lockTag = name -> rule.apply(earlier.apply(name));
        }
    }

    /**
     * Registers a lock's meters at zero, ahead of its first use. A series that first appears at 1 hides that event from
     * a rate.
     */
    public void expectLock(String name) {
        Objects.requireNonNull(name, "name");
        synchronized (bindings) {
            expectedLocks.add(name);
            bindings.values().forEach(meters -> meters.expectLock(name));
        }
    }

    /** As {@link #expectLock}, for a side of a read-write lock, a semaphore or a run-once object. */
    public void expect(Synchronizer kind, String name) {
        Objects.requireNonNull(kind, "kind");
        Objects.requireNonNull(name, "name");
        synchronized (bindings) {
            expectedSynchronizers.add(Map.entry(kind, name));
            bindings.values().forEach(meters -> meters.expect(kind, name));
        }
    }

    /** Registers an election's meters at zero, ahead of its first candidate. */
    public void expectElection(String name) {
        Objects.requireNonNull(name, "name");
        synchronized (bindings) {
            expectedElections.add(name);
            bindings.values().forEach(meters -> meters.expectElection(name));
        }
    }

    /**
     * Registers the meters, unless they are bound to this registry already. They take the place of an earlier member's
     * with the same tags, as after a restart.
     *
     * @throws IllegalStateException if the member is closed or has failed
     */
    @Override
    public void bindTo(MeterRegistry registry) {
        synchronized (bindings) {
            bindings.computeIfAbsent(registry, this::bind);
        }
    }

    private MemberMeters bind(MeterRegistry registry) {
        MemberMeters meters = MemberMeters.bind(conclave, registry, tags, maxNames, name -> lockTag.apply(name));
        expectedLocks.forEach(meters::expectLock);
        expectedSynchronizers.forEach(expected -> meters.expect(expected.getKey(), expected.getValue()));
        expectedElections.forEach(meters::expectElection);
        return meters;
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
