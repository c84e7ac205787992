package dev.conclave.offheap.tools.cli.run;

import dev.conclave.offheap.tools.cli.console.RawText;
import java.util.List;

/**
 * A program and its arguments.
 *
 * @param words as the JVM decoded them
 * @param bytes as they were given, in the form of {@link RawText}
 */
public record Command(List<String> words, List<String> bytes) {
    /** The command whose words end this process's own command line. */
    public static Command ofLastArguments(List<String> words) {
        return new Command(words, RawText.arguments(words));
    }

    /** The shell is not {@code $SHELL}, so that a line means the same under cron and at a prompt. */
    public static Command ofScript(String script, String bytes) {
        return new Command(List.of(GuardedJob.SHELL, "-c", "--", script), List.of(GuardedJob.SHELL, "-c", "--", bytes));
    }
}
