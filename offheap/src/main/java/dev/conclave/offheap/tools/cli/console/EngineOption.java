package dev.conclave.offheap.tools.cli.console;

import dev.conclave.core.argument.Quoting;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The engine that a command or the agent is told to use. */
public final class EngineOption {
    private EngineOption() {}

    /** Refuses all but the host engine. It shows no more than an address's name, since the rest may hold a secret. */
    public static void requireHost(@Nullable String address) {
        if (address == null || address.strip().equalsIgnoreCase("host")) {
            return;
        }
        String name = address.strip().split(":", 2)[0].toLowerCase(Locale.ROOT);
        throw new IllegalArgumentException(
                switch (name) {
                    case "host" ->
                        "Write only \"host\" as the engine, and name a directory in the option \"directory\".";
                    case "memory" ->
                        "The engine \"memory\" lives inside one JVM, so it would neither see nor exclude any other"
                                + " process. Use the engine \"host\".";
                    default -> "conclave.jar has no engine " + Quoting.quote(name) + ". Use the engine \"host\".";
                });
    }
}
