package dev.conclave.offheap.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.conclave.offheap.tools.cli.run.Run;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunOptionsTest {
    private static Run read(String... options) {
        List<String> arguments = new ArrayList<>(List.of("run", "--domain", "d"));
        arguments.addAll(List.of(options));
        return RunOptions.read(
                Syntax.create().parseArgs(arguments.toArray(String[]::new)).subcommand(), arguments);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-name", "-n", "--no-wait", "--", "--lock=x", "-h", "a=b"})
    void aValueThatIsJoinedToItsOptionIsTakenAsItStands(String name) {
        Run run = read("--lock=" + name, "--", "true");

        assertThat(run.target().name()).isEqualTo(name);
        assertThat(run.timeout()).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-cache", "-Queue", "-x"})
    void aNameThatTheReleaseTookIsStillAName(String name) {
        assertThat(read("--lock", name, "true").target().name()).isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({"0.5s,500", "5 s,5000", "1m30s,90000", "0.5,500"})
    void readsLengthsOfTime(String text, long millis) {
        assertThat(read("--lock", "a", "--timeout", text, "true").timeout()).isEqualTo(Duration.ofMillis(millis));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --lock a --shared --once    | --shared or --once, not both
            --election a --permits 2    | --election or --permits, not both
            --lock a --permits 0        | from 1 to 65536, but is "0"
            --lock a --permits many     | from 1 to 65536, but is "many"
            """)
    void refusesWhatHasNoMeaning(String options, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read((options + " true").split(" ")))
                .withMessageContaining(message);
    }

    @Test
    void optionsAfterTheCommandsNameAreTheCommands() {
        assertThat(read("--lock", "a", "sh", "-c", "true", "--quiet").command().words())
                .containsExactly("sh", "-c", "true", "--quiet");
    }
}
