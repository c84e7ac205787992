package dev.conclave.offheap.tools.cli.console;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.core.argument.Quoting;
import dev.conclave.support.BackgroundWriter;
import dev.conclave.support.Log;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * Speaks to the operator, one line at a time. It avoids {@code System.err}, which the agent's host may lock or replace,
 * and waits only briefly for a line to be written, since standard error may be a pipe that nobody reads.
 */
public final class Stderr {
    private static final PrintStream STREAM = new PrintStream(new FileOutputStream(FileDescriptor.err));

    private static final BackgroundWriter WRITER = new BackgroundWriter("conclave-stderr", Stderr::write);

    /** Long enough to keep a line ahead of the output of what it announces. */
    private static final long PATIENCE = MILLISECONDS.toNanos(200);

    private static final long PATIENCE_AT_EXIT = SECONDS.toNanos(3);

    private static volatile boolean quiet;

    private Stderr() {}

    /** From now on {@link #remark} writes nothing. */
    public static void dropRemarks() {
        quiet = true;
    }

    /** Writes a message about something that is no error, such as a wait. */
    public static void remark(String message) {
        if (!quiet) {
            say(message);
        }
    }

    /** Writes a message. */
    public static void say(String message) {
        post(message);
        WRITER.flush(PATIENCE);
    }

    /** Writes a message for a caller that has no time to wait. */
    public static void post(String message) {
        WRITER.add(() -> write(message));
    }

    /** Waits for what was logged and said. Call it before the JVM ends. */
    public static void flush() {
        Log.flush();
        WRITER.flush(PATIENCE_AT_EXIT);
    }

    private static void write(String message) {
        STREAM.writeBytes(("conclave: " + oneLine(message) + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /** Escapes whatever could break the line or steer a terminal. */
    public static String oneLine(String message) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < message.length(); i = message.offsetByCodePoints(i, 1)) {
            String character = Character.toString(message.codePointAt(i));
            // Quotes and backslashes belong to names that were quoted already.
            line.append(character.equals("\"") || character.equals("\\") ? character : Quoting.escape(character));
        }
        return line.toString();
    }
}
