package dev.conclave.member;

import dev.conclave.DomainSettings;
import dev.conclave.SettingMismatchException;
import dev.conclave.Strategy;
import dev.conclave.file.DomainPaths;
import dev.conclave.format.Setting;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The domain settings that a builder has named. */
final class SettingsRequest {
    private final Map<Setting, Integer> numbers = new EnumMap<>(Setting.class);
    private @Nullable Strategy strategy;

    void name(Setting setting, int value) {
        numbers.put(setting, setting.check(value));
    }

    void name(Strategy named) {
        strategy = Objects.requireNonNull(named, "strategy");
    }

    /** The settings of a new domain. */
    DomainSettings withDefaults() {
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

    void requireMetBy(DomainSettings actual, DomainPaths paths) {
        require(Setting.MEMBERS, actual.members(), paths);
        require(Setting.NAMES, actual.names(), paths);
        require(Setting.DECISIONS, actual.decisions(), paths);
        require(Setting.RANDOMIZED_DECISIONS, actual.randomizedDecisions(), paths);
        require("strategy", strategy, actual.strategy(), paths);
        require(Setting.CHAIN_LENGTH, actual.chainLength(), paths);
    }

    private void require(Setting setting, int actual, DomainPaths paths) {
        require(setting.key(), numbers.get(setting), actual, paths);
    }

    private static void require(String key, @Nullable Object asked, Object actual, DomainPaths paths) {
        if (asked != null && !asked.equals(actual)) {
            throw new SettingMismatchException(
                    key,
                    "Cannot open " + paths + ": it was created with " + key + " = " + actual
                            + ", but this member asks for "
                            + asked + ". Leave the setting out to adopt the domain's. To change it, stop every member"
                            + " and delete the domain's files.");
        }
    }
}
