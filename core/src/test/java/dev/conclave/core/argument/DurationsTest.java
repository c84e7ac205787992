package dev.conclave.core.argument;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
    @ParameterizedTest
    @CsvSource({
        "0.5s, PT0.5S",
        ".5sec, PT0.5S",
        "5.s, PT5S",
        "' 5 S ', PT5S",
        "+5s, PT5S",
        "-0s, PT0S",
        "1m30s, PT90S",
        "1 min 30 seconds, PT90S",
        "1d2h3m4s5ms6us7ns, P1DT2H3M4.005006007S",
        "0.1ns, PT0.000000001S"
    })
    void readsNumbersWithUnits(String text, Duration expected) {
        assertThat(Durations.nanos(text)).isEqualTo(expected.toNanos());
        assertThat(Durations.nanosWithBareSeconds(text)).isEqualTo(expected.toNanos());
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT5S", "pt1m30s", "P2D", "+P1DT2H3M4.5S", "PT0,25S", "PT1.S", "PT1H-30M", "-PT-0.5S"})
    void readsIso8601AsTheJdkDoes(String text) {
        assertThat(Durations.nanos(text)).isEqualTo(Duration.parse(text).toNanos());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "5",
                "s",
                "1,5s",
                "5 parsecs",
                "1e3s",
                "1m30",
                "1m30m",
                "30s1m",
                "1m-30s",
                "--5s",
                "1 500ms",
                "P",
                "PT",
                "P1M",
                "P1DT"
            })
    void refusesWhatItWouldHaveToGuess(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Durations.nanos(text))
                .withMessageContainingAll('"' + text + '"', "unit");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-5s", "-PT5S", "PT-5S", "-1m30s"})
    void refusesANegativeTime(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Durations.nanos(text))
                .withMessageContaining("negative");
    }

    @Test
    void aBareNumberIsSecondsOnlyOnRequest() {
        assertThat(Durations.nanosWithBareSeconds(" 0.25 ")).isEqualTo(250_000_000);
        assertThatIllegalArgumentException().isThrownBy(() -> Durations.nanosWithBareSeconds("1m30"));
    }

    @Test
    void aTimeBeyondTheRangeIsTheLongest() {
        assertThat(Durations.nanos("999999999d")).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void aRefusalRepeatsNoControlCharacter() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Durations.nanos("5\u001b[2Js"))
                .withMessageStartingWith("\"5\\u001b[2Js\"");
    }
}
