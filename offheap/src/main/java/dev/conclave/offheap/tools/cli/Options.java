package dev.conclave.offheap.tools.cli;

import dev.conclave.core.argument.Durations;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.Capacity;
import dev.conclave.offheap.tools.cli.console.RawText;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Reads the values of a command's options. */
final class Options {
    private Options() {}

    static @Nullable String value(ParseResult options, String name) {
        return options.matchedOptionValue(name, null);
    }

    /** Refuses an object's name whose bytes could not be read, since it would be taken for another. */
    static String legible(String name) {
        if (name.indexOf(RawText.DAMAGE) >= 0) {
            throw new IllegalArgumentException(
                    "The name " + Quoting.quote(name) + " is neither UTF-8 nor in this locale's encoding.");
        }
        return name;
    }

    static String nameOf(Capacity capacity) {
        return "--" + capacity.option();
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
