package dev.conclave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private static Conclave.Builder small(Conclave.Builder builder) {
        return builder.members(2)
                .names(5)
                .decisions(3)
                .strategy(Strategy.WAIT_FREE)
                .chainLength(2);
    }

    private Path registers() {
        return sandbox.directory().resolve("test.registers");
    }

    @Test
    void aDefaultDomainHasTheDocumentedSettingsWithin32MiB() throws Exception {
        assertThat(sandbox.open().status().settings())
                .isEqualTo(new DomainSettings(64, 4096, 512, 100, Strategy.COMBINED, 4));
        assertThat(Files.size(registers())).isLessThanOrEqualTo(32L << 20);
    }

    @Test
    void aMemberThatNamesNoSettingAdoptsTheFiles() {
        sandbox.open(SettingsTest::small);
        assertThat(sandbox.open().status().settings()).isEqualTo(new DomainSettings(2, 5, 3, 3, Strategy.WAIT_FREE, 2));
    }

    @Test
    void askingForAnotherSettingNamesItAndChangesNothing() throws Exception {
        sandbox.open(SettingsTest::small).close();
        byte[] before = Files.readAllBytes(registers());
        Map<String, UnaryOperator<Conclave.Builder>> others = Map.of(
                "members", builder -> builder.members(64),
                "names", builder -> builder.names(6),
                "decisions", builder -> builder.decisions(4),
                "randomizedDecisions", builder -> builder.randomizedDecisions(0),
                "strategy", builder -> builder.strategy(Strategy.COMBINED),
                "chainLength", builder -> builder.chainLength(4));
        others.forEach((setting, other) -> assertThatThrownBy(() -> sandbox.open(other))
                .hasMessageContainingAll(setting + " = ", "Leave the setting out")
                .isInstanceOfSatisfying(
                        SettingMismatchException.class,
                        e -> assertThat(e.setting()).isEqualTo(setting)));
        assertThat(registers()).hasBinaryContent(before);
    }

    @Test
    void aFullDomainSaysWhatToRaiseAndAdmitsOnceAMemberLeaves() {
        Conclave first = sandbox.open(SettingsTest::small);
        sandbox.open();
        assertThatThrownBy(sandbox::open)
                .isInstanceOf(DomainFullException.class)
                .hasMessageContaining("\"members\"");
        assertThat(sandbox.directory().toFile().list((directory, name) -> name.endsWith(".sock")))
                .hasSize(2);
        first.close();
        assertThat(sandbox.open().member().slot()).isZero();
    }

    @Test
    void aBadArgumentNamesItsSettingAndCreatesNothing() {
        Path missing = sandbox.directory().resolve("missing");
        Map<String, UnaryOperator<Conclave.Builder>> bad = Map.of(
                "members must be", builder -> builder.members(0),
                "names must be", builder -> builder.names(-1),
                "decisions must be", builder -> builder.decisions(Integer.MAX_VALUE),
                "chainLength must be", builder -> builder.chainLength(0),
                "leaderLease must be", builder -> builder.leaderLease(Duration.ZERO),
                "group must name", builder -> builder.group("no-such-group-anywhere"),
                "directory must be", builder -> builder.directory(Path.of("")),
                "must not exceed decisions", builder -> builder.decisions(1).randomizedDecisions(2),
                "2 GiB", builder -> builder.members(1024).names(500_000));
        bad.forEach((message, setting) -> assertThatIllegalArgumentException()
                .isThrownBy(() -> sandbox.open(builder -> setting.apply(builder.directory(missing))))
                .withMessageContaining(message));
        assertThat(sandbox.directory()).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "..", "../up", "a/b", "/abs", "a\\b", "a b", "nul\0", "line\n", "é", "a~draft-1"})
    void aDomainsNameCannotLeaveItsDirectory(String domain) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Conclave.builder(domain))
                .withMessageNotContaining("\n");
    }
}
