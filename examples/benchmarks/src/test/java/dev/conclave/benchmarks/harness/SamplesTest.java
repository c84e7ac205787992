package dev.conclave.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplesTest {
    @ParameterizedTest
    @CsvSource({"1, 50, 1", "3, 50, 2", "4, 50, 2", "21, 50, 11", "21, 99, 21", "100, 99, 99", "200, 100, 200"})
    void aPercentileIsTheSampleOfTheNearestRank(int count, int percent, long expected) {
        Samples samples = new Samples();
        for (int value = count; value >= 1; value--) {
            samples.add(value);
        }
        assertThat(samples.percentile(percent)).isEqualTo(expected);
    }
}
