package dev.conclave;

import dev.conclave.core.argument.DomainName;
import dev.conclave.core.argument.Setting;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects and checks a member's settings, and hands them to its engine. */
final class MemberBuilder implements Conclave.Builder {
    private static final Duration MIN_LEASE = Duration.ofMillis(10);
    private static final Duration MAX_LEASE = Duration.ofDays(365);

    private final MemberSettings settings;

    /** Null for the default, which is looked for only when it is needed. */
    private @Nullable ConclaveEngine engine;

    MemberBuilder(String domain) {
        this.settings = new MemberSettings(DomainName.check(Objects.requireNonNull(domain, "domain")));
        Descriptors.load();
    }

    @Override
    public MemberBuilder engine(String address) {
        String normal = Engines.normalize(Objects.requireNonNull(address, "address"));
        requireDescriptors(normal);
        engine = Engines.at(normal);
        settings.address = normal;
        return this;
    }

    @Override
    public MemberBuilder engine(ConclaveEngine engine) {
        settings.address = engine.name();
        this.engine = engine;
        return this;
    }

    @Override
    public MemberBuilder directory(Path directory) {
        if (!directory.getFileSystem().equals(FileSystems.getDefault())
                || directory.toString().isBlank()) {
            throw new IllegalArgumentException("directory must be a path of the default file system, and not blank");
        }
        settings.directory = directory;
        return this;
    }

    @Override
    public MemberBuilder group(String group) {
        if (group.isBlank()) {
            throw new IllegalArgumentException("group must not be blank");
        }
        settings.group = group;
        return this;
    }

    @Override
    public MemberBuilder members(int members) {
        return with(Setting.MEMBERS, members);
    }

    @Override
    public MemberBuilder names(int names) {
        return with(Setting.NAMES, names);
    }

    @Override
    public MemberBuilder decisions(int decisions) {
        return with(Setting.DECISIONS, decisions);
    }

    @Override
    public MemberBuilder randomizedDecisions(int randomizedDecisions) {
        return with(Setting.RANDOMIZED_DECISIONS, randomizedDecisions);
    }

    @Override
    public MemberBuilder chainLength(int chainLength) {
        return with(Setting.CHAIN_LENGTH, chainLength);
    }

    private MemberBuilder with(Setting setting, int value) {
        settings.numbers.put(setting, setting.check(value));
        return this;
    }

    @Override
    public MemberBuilder strategy(Strategy strategy) {
        settings.strategy = Objects.requireNonNull(strategy, "strategy");
        return this;
    }

    @Override
    public MemberBuilder backend(Backend backend) {
        settings.backend = Objects.requireNonNull(backend, "backend");
        return this;
    }

    @Override
    public MemberBuilder leaderLease(Duration leaderLease) {
        if (leaderLease.compareTo(MIN_LEASE) < 0 || leaderLease.compareTo(MAX_LEASE) > 0) {
            throw new IllegalArgumentException(
                    "leaderLease must be from 10 milliseconds to 365 days, but is " + leaderLease);
        }
        settings.leaderLease = leaderLease;
        return this;
    }

    @Override
    public MemberBuilder rejoin(boolean rejoin) {
        settings.rejoins = rejoin;
        return this;
    }

    @Override
    public Conclave open() {
        return readyEngine().open(settings.copy());
    }

    @Override
    public DomainStatus inspect() {
        return readyEngine().inspect(settings.copy());
    }

    @Override
    public SynchronizerStatus inspectSynchronizers() {
        return readyEngine().inspectSynchronizers(settings.copy());
    }

    private ConclaveEngine readyEngine() {
        requireDescriptors(settings.address);
        return engine != null ? engine : Engines.at(Engines.HOST);
    }

    /** It names no other class, since none may be loaded before the check. */
    private void requireDescriptors(String address) {
        if (!address.startsWith(Engines.MEMORY)) {
            Descriptors.requireSpare("Cannot open domain \"" + settings.domain() + "\"");
        }
    }
}
