package dev.conclave.offheap.tools.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgesTest {

    @ParameterizedTest
    @CsvSource({"-3,0s", "59,59s", "61,1m 1s", "3720,1h 2m", "180000,2d 2h"})
    void writesAnAgeInItsTwoLargestUnits(long seconds, String text) {
        assertThat(Ages.format(Duration.ofSeconds(seconds))).isEqualTo(text);
    }
}
