package dev.conclave;

import dev.conclave.core.argument.Setting;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a {@link Conclave.Builder} was told, checked and handed to an {@linkplain ConclaveEngine engine}. */
public final class MemberSettings {
    private final String domain;

    // Only the builder writes these, and it hands out copies.
    final Map<Setting, Integer> numbers = new EnumMap<>(Setting.class);
    String address = Engines.HOST;
    Backend backend = Backend.AUTO;
    boolean rejoins;

    @Nullable
    Path directory;

    @Nullable
    String group;

    @Nullable
    Strategy strategy;

    @Nullable
    Duration leaderLease;

    MemberSettings(String domain) {
        this.domain = domain;
    }

    MemberSettings copy() {
        MemberSettings copy = new MemberSettings(domain);
        copy.numbers.putAll(numbers);
        copy.address = address;
        copy.backend = backend;
        copy.rejoins = rejoins;
        copy.directory = directory;
        copy.group = group;
        copy.strategy = strategy;
        copy.leaderLease = leaderLease;
        return copy;
    }

    /** Returns the domain's name. */
    public String domain() {
        return domain;
    }

    /** Returns the engine's address, or only its name if the engine was handed to the builder. */
    public String address() {
        return address;
    }

    /** Returns the directory, if one was named. */
    public Optional<Path> directory() {
        return Optional.ofNullable(directory);
    }

    /** Returns the group, if one was named. */
    public Optional<String> group() {
        return Optional.ofNullable(group);
    }

    /** Returns the back end that was asked for. */
    public Backend backend() {
        return backend;
    }

    /** Returns the leader's lease, or zero if there is none. */
    public Duration leaderLease() {
        return leaderLease == null ? Duration.ZERO : leaderLease;
    }

    /** Tells whether the member is to join again after a failure. */
    public boolean rejoins() {
        return rejoins;
    }

    /** Returns the settings for a domain that this member creates: those that were named, and defaults for the rest. */
    public DomainSettings forNewDomain() {
        int decisions = valueOf(Setting.DECISIONS);
        return new DomainSettings(
                valueOf(Setting.MEMBERS),
                valueOf(Setting.NAMES),
                decisions,
                numbers.getOrDefault(
                        Setting.RANDOMIZED_DECISIONS, Math.min(decisions, Setting.RANDOMIZED_DECISIONS.byDefault())),
                strategy == null ? Strategy.COMBINED : strategy,
                valueOf(Setting.CHAIN_LENGTH));
    }

    private int valueOf(Setting setting) {
        return numbers.getOrDefault(setting, setting.byDefault());
    }

    /**
     * Compares the settings that were named with those of a domain that exists.
     *
     * @param described names the domain in the message
     * @param remedy the sentence that tells how to change a domain's settings
     * @throws SettingMismatchException if one differs
     */
    public void requireMetBy(DomainSettings actual, String described, String remedy) {
        String[] keys = {"members", "names", "decisions", "randomizedDecisions", "strategy", "chainLength"};
        @Nullable
        Object[] asked = {
            numbers.get(Setting.MEMBERS),
            numbers.get(Setting.NAMES),
            numbers.get(Setting.DECISIONS),
            numbers.get(Setting.RANDOMIZED_DECISIONS),
            strategy,
            numbers.get(Setting.CHAIN_LENGTH)
        };
        Object[] found = {
            actual.members(),
            actual.names(),
            actual.decisions(),
            actual.randomizedDecisions(),
            actual.strategy(),
            actual.chainLength()
        };
        for (int i = 0; i < keys.length; i++) {
            if (asked[i] != null && !found[i].equals(asked[i])) {
                throw new SettingMismatchException(
                        keys[i],
                        "Cannot open " + described + ": it was created with " + keys[i] + " = " + found[i]
                                + ", but this member asks for " + asked[i]
                                + ". Leave the setting out to adopt the domain's. " + remedy);
            }
        }
    }
}
