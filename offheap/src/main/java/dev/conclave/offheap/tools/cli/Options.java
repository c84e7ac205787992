package dev.conclave.offheap.tools.cli;

import dev.conclave.core.argument.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Reads the values of a command's options. */
final class Options {
    private Options() {}

    static @Nullable String value(ParseResult options, String name) {
        return options.matchedOptionValue(name, null);
    }

    static Duration duration(ParseResult options, String name, Duration byDefault) {
        String text = value(options, name);
        try {
            return text == null ? byDefault : Duration.ofNanos(Durations.nanosWithBareSeconds(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + " is wrong: " + e.getMessage(), e);
        }
    }
}
