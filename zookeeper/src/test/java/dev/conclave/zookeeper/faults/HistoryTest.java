package dev.conclave.zookeeper.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chaos run is only as good as its checks. */
class HistoryTest {
    @ParameterizedTest
    @CsvSource({
        "a false 1 false 10 20 true, a false 2 false 21 30 true, ''",
        "a true 0 false 10 20 true,  a true 0 false 15 30 true,  ''",
        "a false 1 false 10 20 true, a false 2 false 15 30 true, Both valid",
        "a true 0 false 10 20 true,  a false 2 false 15 30 true, Both valid",
        "a false 1 false 10 20 true, a true 0 false 15 30 true,  Both valid",
        "a false 2 false 10 20 true, a false 2 false 21 30 true, The token went back",
        "a false 1 false 10 20 false, a false 2 false 21 30 true, Not told of a death"
    })
    void findsWhatIsPlanted(String first, String second, String expected) {
        History history = new History();
        history.add(1, "held " + first);
        history.add(2, "held " + second);
        assertThat(history.violations().stream()
                        .map(line -> line.substring(0, line.indexOf(':')))
                        .collect(Collectors.joining()))
                .isEqualTo(expected);
    }
}
