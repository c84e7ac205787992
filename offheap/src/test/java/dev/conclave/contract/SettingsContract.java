package dev.conclave.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.SettingMismatchException;
import dev.conclave.Strategy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

abstract class SettingsContract {

    private final Fixture domain;

    SettingsContract(Fixture domain) {
        this.domain = domain;
    }

    private static Conclave.Builder small(Conclave.Builder builder) {
        return builder.members(2)
                .names(5)
                .decisions(3)
                .strategy(Strategy.WAIT_FREE)
                .chainLength(2);
    }

    @Test
    void aDefaultDomainHasTheDocumentedSettings() {
        domain.assumeFixedTables();
        assertThat(domain.open().status().settings())
                .isEqualTo(new DomainSettings(64, 4096, 512, 100, Strategy.COMBINED, 4));
    }

    @Test
    void aMemberThatNamesNoSettingAdoptsTheDomains() {
        domain.assumeFixedTables();
        domain.open(SettingsContract::small);
        assertThat(domain.open().status().settings()).isEqualTo(new DomainSettings(2, 5, 3, 3, Strategy.WAIT_FREE, 2));
    }

    @Test
    void askingForAnotherSettingNamesItAndChangesNothing() {
        domain.assumeFixedTables();
        domain.open(SettingsContract::small);
        DomainStatus before = domain.builder().inspect();
        List<String> traces = domain.traces();
        Map<String, UnaryOperator<Conclave.Builder>> others = Map.of(
                "members", builder -> builder.members(64),
                "names", builder -> builder.names(6),
                "decisions", builder -> builder.decisions(4),
                "randomizedDecisions", builder -> builder.randomizedDecisions(0),
                "strategy", builder -> builder.strategy(Strategy.COMBINED),
                "chainLength", builder -> builder.chainLength(4));
        others.forEach((setting, other) -> assertThatThrownBy(() -> domain.open(other))
                .hasMessageContainingAll(setting + " = ", "Leave the setting out")
                .isInstanceOfSatisfying(
                        SettingMismatchException.class,
                        e -> assertThat(e.setting()).isEqualTo(setting)));
        assertThat(domain.builder().inspect()).isEqualTo(before);
        assertThat(domain.traces()).isEqualTo(traces);
    }

    @Test
    void aFullDomainSaysWhatToRaiseAndAdmitsOnceAMemberLeaves() {
        domain.assumeFixedTables();
        Conclave first = domain.open(SettingsContract::small);
        domain.open();
        List<String> traces = domain.traces();
        assertThatThrownBy(domain::open).isInstanceOf(DomainFullException.class).hasMessageContaining("\"members\"");
        assertThat(domain.traces()).isEqualTo(traces);
        first.close();
        assertThat(domain.open().member().slot()).isZero();
    }

    @Test
    void aBadArgumentNamesItsSettingAndCreatesNothing() {
        domain.assumeFixedTables();
        Map<String, UnaryOperator<Conclave.Builder>> bad = Map.of(
                "members must be", builder -> builder.members(0),
                "names must be", builder -> builder.names(-1),
                "decisions must be", builder -> builder.decisions(Integer.MAX_VALUE),
                "chainLength must be", builder -> builder.chainLength(0),
                "leaderLease must be", builder -> builder.leaderLease(Duration.ZERO),
                "directory must be", builder -> builder.directory(Path.of("")),
                "must not exceed decisions", builder -> builder.decisions(1).randomizedDecisions(2),
                "2 GiB", builder -> builder.members(1024).names(500_000));
        bad.forEach((message, setting) -> assertThatIllegalArgumentException()
                .isThrownBy(() -> domain.open(setting))
                .withMessageContaining(message));
        assertThat(domain.traces()).isEmpty();
        assertThatThrownBy(domain.builder()::inspect).hasMessageContaining("no such domain");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "..", "../up", "a/b", "/abs", "a\\b", "a b", "nul\0", "line\n", "é", "a~draft-1"})
    void aDomainsNameCannotLeaveItsDirectory(String name) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Conclave.builder(name))
                .withMessageNotContaining("\n");
    }
}
