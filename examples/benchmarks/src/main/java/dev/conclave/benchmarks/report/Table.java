package dev.conclave.benchmarks.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Markdown table. */
public final class Table {
    private final int columns;
    private final List<String> lines = new ArrayList<>();

    public Table(String... headings) {
        columns = headings.length;
        row((Object[]) headings);
        lines.add("|---".repeat(columns) + "|");
    }

    public void row(Object... cells) {
        if (cells.length != columns) {
            throw new IllegalArgumentException(List.of(cells) + " does not fit " + columns + " columns");
        }
        lines.add(Stream.of(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
    }

    String markdown() {
        return String.join("\n", lines);
    }
}
