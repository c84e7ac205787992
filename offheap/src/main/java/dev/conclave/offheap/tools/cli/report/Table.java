package dev.conclave.offheap.tools.cli.report;

import dev.conclave.core.argument.Quoting;
import java.util.ArrayList;
import java.util.List;

/** Columns of text. Every cell is escaped here, so no name from a file reaches a terminal as anything but text. */
final class Table {
    private static final int GAP = 2;

    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    Table(String... headings) {
        widths = new int[headings.length];
        add((Object[]) headings);
    }

    void add(Object... cells) {
        List<String> row = new ArrayList<>();
        for (Object cell : cells) {
            String text = show(cell.toString());
            widths[row.size()] = Math.max(widths[row.size()], width(text));
            row.add(text);
        }
        rows.add(row);
    }

    /** Appends the table and a blank line, unless it has no rows. */
    void appendTo(StringBuilder out) {
        if (rows.size() == 1) {
            return;
        }
        for (List<String> row : rows) {
            int last = row.size() - 1;
            for (int column = 0; column < last; column++) {
                out.append(row.get(column)).append(" ".repeat(widths[column] - width(row.get(column)) + GAP));
            }
            out.append(row.get(last)).append('\n');
        }
        out.append('\n');
    }

    /** Quotes show what padding would hide. */
    private static String show(String text) {
        String escaped = Quoting.escape(text);
        return text.isEmpty() || !text.equals(text.strip()) ? '"' + escaped + '"' : escaped;
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
