package dev.conclave.offheap.tools.cli.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * This process's arguments and environment as they were given, one {@code char} to a byte. The JVM decodes them by the
 * locale, and so destroys all but ASCII under cron or in a bare container.
 */
public final class RawText {
    /** What a decoder puts for a byte that it cannot read. */
    public static final char DAMAGE = '\uFFFD';

    private RawText() {}

    /** Returns the bytes behind the last arguments of the command line. */
    public static List<String> arguments(List<String> decoded) {
        List<String> all = entries(Path.of("/proc/self/cmdline"));
        List<String> tail = all.subList(Math.max(0, all.size() - decoded.size()), all.size());
        List<String> raw = new ArrayList<>();
        for (int i = 0; i < decoded.size(); i++) {
            // They differ where there is no /proc, or the arguments came from one of the launcher's @files.
            boolean same = tail.size() == decoded.size() && asciiOf(tail.get(i)).equals(asciiOf(decoded.get(i)));
            raw.add(same ? tail.get(i) : new String(decoded.get(i).getBytes(UTF_8), ISO_8859_1));
        }
        return raw;
    }

    /** Reads as UTF-8 the arguments that the locale could not. */
    public static String[] repair(String[] arguments) {
        String[] repaired = arguments.clone();
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i].indexOf(DAMAGE) >= 0) {
                repaired[i] = new String(arguments(List.of(arguments)).get(i).getBytes(ISO_8859_1), UTF_8);
            }
        }
        return repaired;
    }

    /** Returns the {@code NAME=value} pairs. */
    public static List<String> environment() {
        Path own = Path.of("/proc/self/environ");
        if (Files.isReadable(own)) {
            return entries(own);
        }
        // A process with file capabilities may not read its own, but a child inherits it and may.
        try (InputStream copy = new ProcessBuilder("/bin/cat", own.toString())
                .redirectError(Redirect.DISCARD)
                .start()
                .getInputStream()) {
            return split(copy.readAllBytes());
        } catch (IOException noCat) {
            return List.of();
        }
    }

    private static List<String> entries(Path file) {
        try {
            return split(Files.readAllBytes(file));
        } catch (IOException noProc) {
            return List.of();
        }
    }

    private static List<String> split(byte[] terminated) {
        String[] entries = new String(terminated, ISO_8859_1).split("\0", -1);
        return List.of(entries).subList(0, entries.length - 1);
    }

    private static String asciiOf(String text) {
        return text.replaceAll("[^\\x00-\\x7f]+", "?");
    }
}
