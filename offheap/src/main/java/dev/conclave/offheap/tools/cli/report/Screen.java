package dev.conclave.offheap.tools.cli.report;

import java.util.ArrayList;
import java.util.List;

/** The size of a terminal, and how a status and its latest changes are fitted into it. */
record Screen(int rows, int columns) {
    static final Screen UNLIMITED = new Screen(Integer.MAX_VALUE, Integer.MAX_VALUE);

    private static final String HOME = "\033[H";
    private static final String CLEAR_LINE = "\033[K";
    private static final String CLEAR_BELOW = "\033[J";

    /** Some characters take two columns. With wrapping off, they cannot push a line into the next. */
    private static final String WRAP_OFF = "\033[?7l";

    private static final String WRAP_ON = "\033[?7h";

    /** Reads what {@code stty size} prints. A serial line says that it has no rows. */
    static Screen parse(String text) {
        if (!text.matches("[1-9]\\d{0,5} [1-9]\\d{0,5}")) {
            return UNLIMITED;
        }
        int space = text.indexOf(' ');
        return new Screen(Integer.parseInt(text.substring(0, space)), Integer.parseInt(text.substring(space + 1)));
    }

    /** Returns the lines to show. The last row is left to the cursor, and the changes keep up to a third of the rest. */
    List<String> fit(List<String> status, List<String> changes) {
        int room = Math.max(1, rows - 1);
        int shownChanges = Math.min(changes.size(), Math.max(room - status.size(), room / 3));
        int statusRoom = room - shownChanges;
        List<String> lines = new ArrayList<>(status);
        if (status.size() > statusRoom) {
            lines.subList(statusRoom - 1, lines.size()).clear();
            lines.add("... and " + (status.size() - lines.size()) + " more lines, which status shows");
        }
        lines.addAll(changes.subList(changes.size() - shownChanges, changes.size()));
        lines.replaceAll(this::clip);
        return lines;
    }

    /** The mark keeps half a token from looking like a whole one. The last column stays free for clearing the line. */
    private String clip(String line) {
        int width = Math.max(1, columns - 1);
        return line.codePointCount(0, line.length()) <= width
                ? line
                : line.substring(0, line.offsetByCodePoints(0, width - 1)) + ">";
    }

    /** Returns what puts these lines on the terminal, in place of all that it shows. */
    static String drawing(List<String> lines) {
        return HOME + WRAP_OFF + String.join(CLEAR_LINE + "\n", lines) + CLEAR_LINE + "\n" + WRAP_ON + CLEAR_BELOW;
    }
}
