package dev.conclave.offheap.tools.cli;

import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.tools.cli.console.Capacity;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.EngineOption;
import dev.conclave.offheap.tools.cli.upkeep.Delete;
import dev.conclave.offheap.tools.cli.upkeep.Forget;
import dev.conclave.offheap.tools.cli.upkeep.Resize;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Checks the options of the commands that change a domain, and runs them. These never take a domain from elsewhere. */
final class UpkeepOptions {
    private final ParseResult options;
    private final EngineOption engine;
    private final String command;

    UpkeepOptions(ParseResult options, EngineOption engine) {
        this.options = options;
        this.engine = engine;
        this.command = options.commandSpec().name();
    }

    /** Returns what to tell the operator. */
    String execute() {
        String domain = Options.value(options, "--domain");
        if (domain == null) {
            throw refusal("--domain");
        }
        DomainLocation location = DomainLocation.of(domain, Options.value(options, "--directory"));
        String group = Options.value(options, "--group");
        try {
            return switch (command) {
                case "resize" -> {
                    engine.requireHost("resize a domain: there it has no capacities.");
                    yield new Resize(capacities()).execute(location, group);
                }
                case "delete" -> {
                    engine.requireHost(
                            "delete a domain. Stop every member, and delete its node with ZooKeeper's own client.");
                    yield Delete.execute(location, group);
                }
                default -> Forget.execute(location, engine, group, lockOrAll());
            };
        } catch (IOException e) {
            throw location.paths().refusal(e);
        }
    }

    private Map<Capacity, Integer> capacities() {
        Map<Capacity, Integer> asked = new EnumMap<>(Capacity.class);
        for (Capacity capacity : Capacity.values()) {
            String text = Options.value(options, Options.nameOf(capacity));
            if (text != null) {
                asked.put(capacity, capacity.parse(text));
            }
        }
        if (asked.isEmpty()) {
            throw refusal("a capacity, such as --names");
        }
        return asked;
    }

    private @Nullable String lockOrAll() {
        String lock = Options.value(options, "--lock");
        if ((lock != null) == options.hasMatchedOption("--all")) {
            throw refusal("either --lock or --all");
        }
        return lock == null ? null : new Name(Kind.LOCK, Options.legible(lock)).text();
    }

    private IllegalArgumentException refusal(String missing) {
        return new IllegalArgumentException(command + " needs " + missing + ". See " + command + " --help.");
    }
}
