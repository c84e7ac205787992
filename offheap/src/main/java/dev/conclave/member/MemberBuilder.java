package dev.conclave.member;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.Strategy;
import dev.conclave.file.Access;
import dev.conclave.file.Descriptors;
import dev.conclave.file.DomainDirectory;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.RegisterFile;
import dev.conclave.format.DomainLayout;
import dev.conclave.format.Setting;
import dev.conclave.membership.Admission;
import dev.conclave.membership.Founding;
import dev.conclave.membership.Membership;
import dev.conclave.register.Backends;
import dev.conclave.status.Onlooker;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects a member's settings, and opens it. */
public final class MemberBuilder implements Conclave.Builder {
    private static final Duration MIN_LEASE = Duration.ofMillis(10);
    private static final Duration MAX_LEASE = Duration.ofDays(365);

    private final String domain;
    private final SettingsRequest settings = new SettingsRequest();
    private @Nullable Path directory;
    private @Nullable String group;
    private Backend backend = Backend.AUTO;
    private long leaseNanos;

    public MemberBuilder(String domain) {
        this.domain = DomainPaths.checkDomain(Objects.requireNonNull(domain, "domain"));
        Descriptors.load();
    }

    @Override
    public MemberBuilder directory(Path directory) {
        if (!directory.getFileSystem().equals(FileSystems.getDefault())
                || directory.toString().isBlank()) {
            throw new IllegalArgumentException("directory must be a path of the default file system, and not blank");
        }
        this.directory = directory;
        return this;
    }

    @Override
    public MemberBuilder group(String group) {
        if (group.isBlank()) {
            throw new IllegalArgumentException("group must not be blank");
        }
        this.group = group;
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
        settings.name(setting, value);
        return this;
    }

    @Override
    public MemberBuilder strategy(Strategy strategy) {
        settings.name(strategy);
        return this;
    }

    @Override
    public MemberBuilder backend(Backend backend) {
        this.backend = Objects.requireNonNull(backend, "backend");
        return this;
    }

    @Override
    public MemberBuilder leaderLease(Duration leaderLease) {
        if (leaderLease.compareTo(MIN_LEASE) < 0 || leaderLease.compareTo(MAX_LEASE) > 0) {
            throw new IllegalArgumentException(
                    "leaderLease must be from 10 milliseconds to 365 days, but is " + leaderLease);
        }
        this.leaseNanos = leaderLease.toNanos();
        return this;
    }

    @Override
    public DomainMember open() {
        requireDescriptors();
        NetworkWarmUp.startOnce();
        try {
            return DomainMember.start(join());
        } catch (IOException e) {
            throw DomainPaths.of(domain, directory).refusal(e);
        }
    }

    private void requireDescriptors() {
        Descriptors.requireSpare("Cannot open domain \"" + domain + "\"");
    }

    private Membership join() throws IOException {
        // Whatever can be refused without touching the disk is refused first.
        Backend resolved = Backends.resolve(backend);
        Access access = Access.of(group);
        DomainLayout fresh =
                Founding.isNeeded(DomainPaths.of(domain, directory)) ? new DomainLayout(settings.withDefaults()) : null;
        DomainPaths paths = DomainDirectory.prepare(domain, directory, access);
        if (fresh != null) {
            Founding.found(paths, access, fresh);
        }
        RegisterFile file = RegisterFile.open(paths, access, resolved);
        try {
            settings.requireMetBy(file.layout().settings(), paths);
            return Admission.join(paths, access, file, resolved, leaseNanos);
        } catch (IOException | RuntimeException | Error e) {
            file.close();
            throw e;
        }
    }

    @Override
    public DomainStatus inspect() {
        requireDescriptors();
        try (Onlooker onlooker = Onlooker.open(domain, directory)) {
            return onlooker.status();
        } catch (IOException e) {
            throw DomainPaths.of(domain, directory).refusal(e);
        }
    }
}
