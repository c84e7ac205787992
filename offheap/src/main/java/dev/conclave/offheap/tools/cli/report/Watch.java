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
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The {@code watch} command. It polls, since only a member can be woken by others, and a watcher takes no slot. */
public final class Watch {
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);
    private static final int RECENT_LINES = 10;

    private final PrintStream out;
    private final boolean json;
    private final CountDownLatch quit = new CountDownLatch(1);
    private final Deque<String> recent = new ArrayDeque<>();
    private List<String> shown = List.of();

    /** Null unless the status is kept on a screen. */
    private @Nullable Tty tty;

    public Watch(PrintStream out, boolean json) {
        this.out = out;
        this.json = json;
    }

    /** Returns when the user quits, or nobody reads the output any more. */
    public void run(Subject subject, Duration interval) throws IOException, InterruptedException {
        Survey survey = subject.survey().orThrow();
        tty = !json && Terminal.canRedraw() ? Tty.open(quit::countDown) : null;
        show(survey, List.of(), true);
        while (!out.checkError() && !quit.await(Math.max(1, interval.toMillis()), TimeUnit.MILLISECONDS)) {
            Survey next = subject.survey();
            show(next, Change.between(survey, next), false);
            survey = next;
        }
    }

    private void show(Survey survey, List<Change> changes, boolean first) {
        if (json) {
            if (first || !changes.isEmpty()) {
                out.println(JsonReport.of(survey).put("changes", JsonReport.each(changes, Change::toJson)));
            }
        } else if (tty != null) {
            redraw(tty, survey, changes);
        } else if (first) {
            out.println(TextReport.of(survey));
        } else {
            changes.forEach(change -> out.println(line(change)));
        }
    }

    private void redraw(Tty terminal, Survey survey, List<Change> changes) {
        for (Change change : changes) {
            recent.addLast(line(change));
            if (recent.size() > RECENT_LINES) {
                recent.removeFirst();
            }
        }
        boolean disturbed = terminal.wasDisturbed();
        String status = TextReport.of(survey) + (terminal.readsKeys() ? "\nPress q to quit.\n\n" : "\n");
        List<String> next = terminal.size().fit(status.lines().toList(), List.copyOf(recent));
        if (disturbed || !next.equals(shown)) {
            shown = next;
            out.print(Screen.drawing(next));
        }
    }

    @SuppressWarnings("JavaTimeDefaultTimeZone") // The operator's own clock.
    private static String line(Change change) {
        return CLOCK.format(LocalTime.now()) + " " + change.domain() + ": " + Stderr.oneLine(change.message());
    }
}
