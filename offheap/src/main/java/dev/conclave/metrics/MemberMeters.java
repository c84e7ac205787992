package dev.conclave.metrics;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.Member;
import dev.conclave.Synchronizer;
import dev.conclave.WinPath;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/** One member's meters in one registry. */
final class MemberMeters implements ConclaveObserver {
    private record LockMeters(Timer waited, Timer held, Counter timeouts, Counter recoveries) {
        void acquired(long waitNanos, boolean previousHolderDied) {
            waited.record(waitNanos, NANOSECONDS);
            if (previousHolderDied) {
                recoveries.increment();
            }
        }
    }

    private record ElectionMeters(Counter gained, Counter lost) {}

    private final Conclave conclave;
    private final MeterRegistry registry;
    private final Tags tags;
    private final UnaryOperator<String> lockTag;
    private final RecentStatus status;
    private final CappedNames<LockMeters> locks;
    private final Map<Synchronizer, CappedNames<LockMeters>> synchronizers = new EnumMap<>(Synchronizer.class);
    private final CappedNames<ElectionMeters> elections;
    private final AtomicLongArray lastWins = new AtomicLongArray(WinPath.values().length);
    private final Queue<Meter> registered = new ConcurrentLinkedQueue<>();

    private MemberMeters(
            Conclave conclave, MeterRegistry registry, Tags tags, int maxNames, UnaryOperator<String> lockTag) {
        this.lockTag = lockTag;
        this.conclave = conclave;
        this.registry = registry;
        this.tags = tags;
        this.status = new RecentStatus(conclave, registry.config().clock());
        this.locks = new CappedNames<>(maxNames, this::registerLock);
        this.elections = new CappedNames<>(maxNames, this::registerElection);
        for (Synchronizer kind : Synchronizer.values()) {
            synchronizers.put(kind, new CappedNames<>(maxNames, name -> registerSynchronizer(kind, name)));
        }
    }

    static MemberMeters bind(
            Conclave conclave, MeterRegistry registry, Tags tags, int maxNames, UnaryOperator<String> lockTag) {
        DomainStatus domain = conclave.status();
        MemberMeters meters =
                new MemberMeters(conclave, registry, tags.and("domain", domain.domain()), maxNames, lockTag);
        conclave.addObserver(meters);
        meters.registerAcquisitions();
        meters.registerCapacities(domain.settings());
        meters.registerAbandonedLocks();
        meters.registerLock(CappedNames.OTHER);
        meters.discoverElections(domain);
        return meters;
    }

    void unbind() {
        conclave.removeObserver(this);
        if (!isReplaced()) {
            registered.forEach(registry::remove);
        }
    }

    /** A registry removes by id, so it would remove a successor's meters for ours. */
    @SuppressWarnings("ReferenceEquality") // Meters with one id are equal.
    private boolean isReplaced() {
        Meter own =
                registered.stream().filter(Gauge.class::isInstance).findFirst().orElse(null);
        return own != null
                && registry.getMeters().stream()
                        .anyMatch(now -> now != own && now.getId().equals(own.getId()));
    }

    void expectLock(String name) {
        locks.get(lockTag.apply(name));
    }

    void expect(Synchronizer kind, String name) {
        metersOf(kind, name);
    }

    void expectElection(String name) {
        elections.get(name);
    }

    @Override
    public void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {
        locks.get(lockTag.apply(lock)).acquired(waitNanos, previousHolderDied);
    }

    @Override
    public void released(String lock, long heldNanos) {
        locks.get(lockTag.apply(lock)).held().record(heldNanos, NANOSECONDS);
    }

    @Override
    public void timedOut(String lock) {
        locks.get(lockTag.apply(lock)).timeouts().increment();
    }

    @Override
    public void granted(Synchronizer kind, String name, long waitNanos, boolean previousHolderDied) {
        metersOf(kind, name).acquired(waitNanos, previousHolderDied);
    }

    @Override
    public void givenBack(Synchronizer kind, String name, long heldNanos) {
        metersOf(kind, name).held().record(heldNanos, NANOSECONDS);
    }

    @Override
    public void notGranted(Synchronizer kind, String name) {
        metersOf(kind, name).timeouts().increment();
    }

    private LockMeters metersOf(Synchronizer kind, String name) {
        return Objects.requireNonNull(synchronizers.get(kind)).get(lockTag.apply(name));
    }

    @Override
    public void leadershipChanged(String election, boolean leading) {
        status.invalidate();
        ElectionMeters meters = elections.get(election);
        (leading ? meters.gained() : meters.lost()).increment();
    }

    private void registerAcquisitions() {
        for (WinPath path : WinPath.values()) {
            String name = "conclave.lock.acquisitions";
            Tags pathTags = tags.and("path", path.name().toLowerCase(Locale.ROOT));
            evict(name, pathTags, Meter.Type.COUNTER);
            keep(FunctionCounter.builder(name, this, meters -> meters.wins(path))
                    .description("Locks that this member acquired, by the path that won")
                    .tags(pathTags)
                    .register(registry));
        }
    }

    @SuppressWarnings("EnumOrdinal") // An index that never leaves this object.
    private long wins(WinPath path) {
        try {
            return lastWins.accumulateAndGet(path.ordinal(), conclave.wins(path), Math::max);
        } catch (IllegalStateException closedOrFailed) {
            return lastWins.get(path.ordinal());
        }
    }

    private void registerCapacities(DomainSettings settings) {
        registerCapacity("members", settings.members(), now -> now.members().size());
        registerCapacity("names", settings.names(), DomainStatus::namesInUse);
        registerCapacity(
                "decisions", settings.decisions(), now -> now.decisions().size());
    }

    private void registerCapacity(String what, int capacity, ToIntFunction<DomainStatus> used) {
        // That is how an engine says that it has no limit.
        if (capacity != Integer.MAX_VALUE) {
            gauge(
                    "conclave." + what + ".capacity",
                    "How many " + what + " the domain has room for",
                    tags,
                    () -> capacity);
        }
        domainGauge("conclave." + what + ".used", "How many " + what + " the domain has now", used);
    }

    private void registerAbandonedLocks() {
        gauge("conclave.locks.abandoned", "Dead holders, writers and runners that keep a name", tags, this::abandoned);
    }

    private double abandoned() {
        return readDomain()
                .map(now -> (double) Abandoned.count(now.domain(), now.synchronizers()))
                .orElse(Double.NaN);
    }

    private void domainGauge(String name, String description, ToIntFunction<DomainStatus> value) {
        gauge(
                name,
                description,
                tags,
                () -> readDomain()
                        .map(now -> (double) value.applyAsInt(now.domain()))
                        .orElse(Double.NaN));
    }

    private Optional<RecentStatus.Reading> readDomain() {
        Optional<RecentStatus.Reading> now = status.get();
        now.ifPresent(reading -> discoverElections(reading.domain()));
        return now;
    }

    /** No event tells of an election that this member never won, and yet a follower should report its zero. */
    private void discoverElections(DomainStatus domain) {
        domain.elections().forEach(election -> elections.get(election.name()));
    }

    private LockMeters registerLock(String name) {
        Tags lock = tags.and("lock", name);
        return new LockMeters(
                timer("conclave.lock.wait", "Time from asking for a lock to acquiring it", lock),
                timer("conclave.lock.hold", "Time from acquiring a lock to releasing it", lock),
                counter("conclave.lock.timeouts", "Calls of tryLock that returned false", lock),
                counter("conclave.lock.recoveries", "Acquisitions whose previous holder had died", lock));
    }

    private LockMeters registerSynchronizer(Synchronizer kind, String name) {
        Tags object = tags.and("kind", kind.name().toLowerCase(Locale.ROOT)).and("name", name);
        return new LockMeters(
                timer("conclave.synchronizer.wait", "Time from asking to being granted", object),
                timer("conclave.synchronizer.hold", "Time from being granted to giving back", object),
                counter("conclave.synchronizer.timeouts", "Tries that came away with nothing", object),
                counter("conclave.synchronizer.recoveries", "Grants that followed a death", object));
    }

    private ElectionMeters registerElection(String name) {
        Tags election = tags.and("election", name);
        gauge("conclave.election.leading", "1 while this member leads, and otherwise 0", election, () -> led(name));
        String changes = "conclave.election.changes";
        String description = "Times that this member gained or lost a leadership";
        return new ElectionMeters(
                counter(changes, description, election.and("change", "gained")),
                counter(changes, description, election.and("change", "lost")));
    }

    private long led(String tag) {
        return status.get().stream()
                .flatMap(now -> now.domain().elections().stream())
                .filter(election -> elections.tagOf(election.name()).equals(tag))
                .flatMap(election -> election.leader().stream())
                .filter(leader -> isThisMember(leader.member()))
                .count();
    }

    /** Asks each time, since a member that rejoins may get another slot. */
    private boolean isThisMember(Member other) {
        try {
            return other.slot() == conclave.member().slot();
        } catch (IllegalStateException closedOrFailed) {
            return false;
        }
    }

    private void gauge(String name, String description, Tags meterTags, Supplier<Number> value) {
        evict(name, meterTags, Meter.Type.GAUGE);
        keep(Gauge.builder(name, value).description(description).tags(meterTags).register(registry));
    }

    /** Asked for an id that it has, a registry returns the old meter, which goes on reading an earlier member. */
    private void evict(String name, Tags meterTags, Meter.Type type) {
        registry.removeByPreFilterId(new Meter.Id(name, meterTags, null, null, type));
    }

    private Timer timer(String name, String description, Tags meterTags) {
        return keep(Timer.builder(name).description(description).tags(meterTags).register(registry));
    }

    private Counter counter(String name, String description, Tags meterTags) {
        return keep(
                Counter.builder(name).description(description).tags(meterTags).register(registry));
    }

    private <M extends Meter> M keep(M meter) {
        registered.add(meter);
        return meter;
    }
}
