package dev.conclave.offheap.tools.cli.report;

import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.Terminal;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The {@code watch} command. It polls, since only a member can be woken by others, and a watcher takes no slot. */
public final class Watch {
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);
    private static final int RECENT_LINES = 10;
    private static final String HOME = "\033[H";
    private static final String CLEAR_LINE = "\033[K";
    private static final String CLEAR_BELOW = "\033[J";

    private final PrintStream out;
    private final boolean json;
    private final boolean redraws = Terminal.canRedraw();
    private final Deque<String> recent = new ArrayDeque<>();
    private String screen = "";

    public Watch(PrintStream out, boolean json) {
        this.out = out;
        this.json = json;
    }

    /** Returns when nobody reads the output any more. */
    public void run(@Nullable String domain, @Nullable String directory, Duration interval)
            throws IOException, InterruptedException {
        Survey survey = Survey.take(domain, directory).orThrow();
        show(survey, List.of(), true);
        while (!out.checkError()) {
            Thread.sleep(Math.max(1, interval.toMillis()));
            Survey next = Survey.take(domain, directory);
            show(next, Change.between(survey, next), false);
            survey = next;
        }
    }

    private void show(Survey survey, List<Change> changes, boolean first) {
        if (json) {
            if (first || !changes.isEmpty()) {
                out.println(JsonReport.of(survey).put("changes", JsonReport.each(changes, Change::toJson)));
            }
        } else if (redraws) {
            redraw(survey, changes);
        } else if (first) {
            out.println(TextReport.of(survey));
        } else {
            changes.forEach(change -> out.println(line(change)));
        }
    }

    private void redraw(Survey survey, List<Change> changes) {
        for (Change change : changes) {
            recent.addLast(line(change));
            if (recent.size() > RECENT_LINES) {
                recent.removeFirst();
            }
        }
        String next = TextReport.of(survey) + "\n" + String.join("\n", recent) + "\n";
        if (!next.equals(screen)) {
            screen = next;
            out.print(HOME + next.replace("\n", CLEAR_LINE + "\n") + CLEAR_BELOW);
        }
    }

    @SuppressWarnings("JavaTimeDefaultTimeZone") // The operator's own clock.
    private static String line(Change change) {
        return CLOCK.format(LocalTime.now()) + " " + change.domain() + ": " + Stderr.oneLine(change.message());
    }
}
