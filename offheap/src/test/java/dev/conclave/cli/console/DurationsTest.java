package dev.conclave.cli.console;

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
        "5s,5000",
        "' 5 S ',5000",
        "250ms,250",
        "1.5s,1500",
        ".5sec,500",
        "2 min,120000",
        "1h,3600000",
        "PT5S,5000"
    })
    void readsTheUsualSpellings(String text, long millis) {
        assertThat(Durations.parse(text)).isEqualTo(Duration.ofMillis(millis));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "5", "s", "-5s", "-PT5S", "1,5s", "5 parsecs", "1e3s", "999999999d", "P999999999D"})
    void refusesWhatItWouldHaveToGuess(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Durations.parse(text))
                .withMessageContaining('"' + text + '"');
    }

    @Test
    void aBareTimeoutIsSeconds() {
        assertThat(Durations.parseSeconds("0.25")).isEqualTo(Duration.ofMillis(250));
    }

    @ParameterizedTest
    @CsvSource({"-3,0s", "59,59s", "61,1m 1s", "3720,1h 2m", "180000,2d 2h"})
    void writesAnAgeInItsTwoLargestUnits(long seconds, String text) {
        assertThat(Durations.format(Duration.ofSeconds(seconds))).isEqualTo(text);
    }
}
