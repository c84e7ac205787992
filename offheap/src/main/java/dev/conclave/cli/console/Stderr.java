package dev.conclave.cli.console;

import dev.conclave.text.Quoting;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * Speaks to the operator, one line at a time. It avoids {@code System.err}, which the agent's host may lock or replace.
 */
public final class Stderr {
    private static final PrintStream STREAM = new PrintStream(new FileOutputStream(FileDescriptor.err));

    private Stderr() {}

    /** Writes a message. */
    public static void say(String message) {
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
