package dev.conclave.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class ReportTest {
    @TempDir
    Path directory;

    private final Section section = new Section();

    @Test
    void aSuiteReplacesItsOwnSectionAndNothingElse() throws IOException {
        String before = "Prose.\n<!-- begin a -->\nkept\n<!-- end a -->\n<!-- begin b -->";
        String after = "<!-- end b -->\nMore prose.\n";
        Page page = page(before + "\nold\n" + after);
        section.table("Price", "Path").row("$1", "a\\b");

        page.replace("b", section);
        page.replace("b", section);

        assertThat(Files.readString(page.file()))
                .isEqualTo(before + "\n\n| Price | Path |\n|---|---|\n| $1 | a\\b |\n\n" + after);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Prose.", "<!-- begin a -->", "<!-- end a -->", "<!-- end a --><!-- begin a -->"})
    void aPageWithoutBothMarkersInOrderIsRefusedAndUnchanged(String text) throws IOException {
        Page page = page(text);
        assertThatIOException().isThrownBy(() -> page.replace("a", section)).withMessageContaining("<!-- begin a -->");
        assertThat(page.file()).hasContent(text);
    }

    @Test
    void aSectionIsOnTheOnePageThatHasItsMarker() throws IOException {
        Page first = page("<!-- begin a --><!-- begin both -->");
        Page second =
                new Page(Files.writeString(directory.resolve("second.md"), "<!-- begin b --><!-- begin both -->"));
        Pages pages = new Pages(List.of(first, second));

        assertThat(pages.of("a")).isEqualTo(first);
        assertThat(pages.of("b")).isEqualTo(second);
        assertThatIOException().isThrownBy(() -> pages.of("both")).withMessageContaining("2 have it");
        assertThatIOException().isThrownBy(() -> pages.of("none")).withMessageContaining("<!-- begin none -->");
    }

    @Test
    void aPlotIsSavedBesideThePageAsWellFormedSvg() throws Exception {
        Page page = page("<!-- begin a --><!-- end a -->");
        section.plot("squares", new Plot("x < y & z", "steps", Plot.Scale.LOGARITHMIC))
                .measured(Series.of("squares", List.of(1, 10, 100), n -> n * n));

        page.replace("a", section);

        assertThat(page.file()).content().contains("![x < y & z](plots/squares.svg)");
        Document svg = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(directory.resolve("plots/squares.svg").toFile());
        assertThat(svg.getElementsByTagName("polyline")
                        .item(0)
                        .getAttributes()
                        .getNamedItem("points")
                        .getNodeValue())
                .as("a power is a straight line from corner to corner")
                .isEqualTo("90.0,305.0 310.0,175.0 530.0,45.0");
    }

    @Test
    void aVerdictRestsOnTheFigureBeforeItIsRounded() {
        Target fifty = Target.atLeast("Speed", 50, Figures::ratio);
        assertThat(fifty.verdict(50)).isEqualTo("met");
        assertThat(fifty.verdict(49.999)).isEqualTo("**missed**");
        assertThat(fifty.verdict(Double.NaN)).isEqualTo("not measured");
        assertThat(Target.atMost("Cost", 5, Figures::ratio).verdict(5)).isEqualTo("met");
        assertThat(Target.atMost("Cost", 5, Figures::ratio).verdict(5.001)).isEqualTo("**missed**");
        assertThat(Target.under("Cost", 5, Figures::ratio).verdict(5)).isEqualTo("**missed**");
    }

    @ParameterizedTest
    @CsvSource({"0.4567, 0.457 ns", "63.04, 63 ns", "999.7, 1 µs", "3456789, 3.46 ms", "2.5e12, '2,500 s'", "NaN, –"})
    void aTimeHasThreeDigitsInTheUnitThatFits(double nanos, String text) {
        assertThat(Figures.time(nanos)).isEqualTo(text);
    }

    private Page page(String text) throws IOException {
        return new Page(Files.writeString(directory.resolve("page.md"), text));
    }
}
