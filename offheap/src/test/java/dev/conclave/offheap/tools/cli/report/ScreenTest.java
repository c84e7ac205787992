package dev.conclave.offheap.tools.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScreenTest {
    private static List<String> lines(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
    }

    @Test
    void aLongStatusLeavesRoomForTheLatestChanges() {
        assertThat(Screen.parse("7 80").fit(lines("s", 9), lines("c", 5)))
                .containsExactly("s0", "s1", "s2", "... and 6 more lines, which status shows", "c3", "c4");
    }

    @Test
    void aLineThatIsCutSaysSo() {
        assertThat(Screen.parse("24 6").fit(List.of("12345", "123456"), List.of()))
                .containsExactly("12345", "1234>");
    }

    @Test
    void everyWindowIsFitted() {
        for (int size = 2; size < 30; size++) {
            int limit = size;
            assertThat(new Screen(size, size).fit(lines("status line ", 12), lines("change ", 10)))
                    .hasSize(Math.min(22, size - 1))
                    .allMatch(line -> line.length() < limit);
        }
    }

    @Test
    void anUnknownSizeCutsNothing() {
        assertThat(Screen.parse("0 0").fit(lines("s", 500), lines("c", 10))).hasSize(510);
    }
}
