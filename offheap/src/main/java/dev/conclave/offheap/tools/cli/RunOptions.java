package dev.conclave.offheap.tools.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.FencedSemaphore;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.Capacity;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.EngineOption;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.RawText;
import dev.conclave.offheap.tools.cli.console.Standby;
import dev.conclave.offheap.tools.cli.run.Command;
import dev.conclave.offheap.tools.cli.run.Run;
import dev.conclave.offheap.tools.cli.run.Target;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Checks the options of {@code run}. */
final class RunOptions {
    private static final int MAX_EXIT_CODE = 255;
    private static final List<Map.Entry<String, Target.Mode>> VARIANTS = List.of(
            Map.entry("--shared", Target.Mode.SHARED),
            Map.entry("--exclusive", Target.Mode.EXCLUSIVE),
            Map.entry("--permits", Target.Mode.PERMIT),
            Map.entry("--once", Target.Mode.ONCE));

    private RunOptions() {}

    static Run read(ParseResult options, List<String> arguments) {
        return new Run(
                member(options), target(options), timeout(options), busyCode(options), command(options, arguments));
    }

    private static Target target(ParseResult options) {
        String lock = Options.value(options, "--lock");
        String election = Options.value(options, "--election");
        String name = lock != null ? lock : election;
        if (name == null || (lock != null && election != null)) {
            throw refusal("run needs either --lock or --election.");
        }
        Target.Mode mode = lock != null ? Target.Mode.LOCK : Target.Mode.ELECTION;
        String chosen = lock != null ? null : "--election";
        for (Map.Entry<String, Target.Mode> variant : VARIANTS) {
            if (options.hasMatchedOption(variant.getKey())) {
                if (chosen != null) {
                    throw refusal("Give " + chosen + " or " + variant.getKey() + ", not both.");
                }
                chosen = variant.getKey();
                mode = variant.getValue();
            }
        }
        return new Target(mode, Options.legible(name), permits(options));
    }

    private static int permits(ParseResult options) {
        String permits = Options.value(options, "--permits");
        if (permits == null) {
            return 0;
        }
        int number = permits.matches("\\d{1,9}") ? Integer.parseInt(permits) : 0;
        if (number < 1 || number > FencedSemaphore.MAX_PERMITS) {
            throw refusal("--permits must be from 1 to " + FencedSemaphore.MAX_PERMITS + ", but is "
                    + Quoting.quote(permits) + ".");
        }
        return number;
    }

    private static Conclave.Builder member(ParseResult options) {
        String domain = setting(options, "--domain", "CONCLAVE_DOMAIN");
        if (domain == null) {
            throw refusal("run needs --domain, or the variable CONCLAVE_DOMAIN.");
        }
        EngineOption engine = EngineOption.of(setting(options, "--engine", EngineOption.VARIABLE));
        Conclave.Builder member = DomainLocation.of(domain, setting(options, "--directory", "CONCLAVE_DIRECTORY"))
                .member(setting(options, "--group", "CONCLAVE_GROUP"))
                .backend(Backend.JDK);
        for (Capacity capacity : Capacity.values()) {
            String text = Options.value(options, Options.nameOf(capacity));
            if (text != null) {
                capacity.ask(member, text);
            }
        }
        return engine.applyTo(member);
    }

    /** The environment describes one domain, so it does not count for a command line that names its own. {@link EngineOption} has the exception. */
    private static @Nullable String setting(ParseResult options, String option, String variable) {
        if (options.hasMatchedOption(option) || options.hasMatchedOption("--domain")) {
            return Options.value(options, option);
        }
        String value = System.getenv(variable);
        return value == null || value.isEmpty() ? null : value;
    }

    /** Takes the command from {@code arguments}, where nothing has repaired or parsed it. */
    private static Command command(ParseResult options, List<String> arguments) {
        int words = options.matchedPositionalValue(0, List.of()).size();
        String script = Options.value(options, "--command");
        if (script == null) {
            if (words == 0) {
                throw refusal("run needs a command, after -- or -c.");
            }
            return Command.ofLastArguments(arguments.subList(arguments.size() - words, arguments.size()));
        }
        if (words > 0) {
            throw refusal("-c takes the whole command as one argument, so put it in quotes and give no other.");
        }
        if (script.isBlank()) {
            throw refusal("The command after -c is empty.");
        }
        return Command.ofScript(script, US_ASCII.newEncoder().canEncode(script) ? script : scriptBytes(arguments));
    }

    private static String scriptBytes(List<String> arguments) {
        ParseResult raw = Syntax.create().parseArgs(RawText.arguments(arguments).toArray(new String[0]));
        return raw.subcommand().matchedOptionValue("--command", "");
    }

    private static Duration timeout(ParseResult options) {
        if (!options.hasMatchedOption("--no-wait")) {
            return Options.duration(options, "--timeout", Standby.FOREVER);
        }
        if (options.hasMatchedOption("--timeout")) {
            throw refusal("Give --timeout or --no-wait, not both.");
        }
        return Duration.ZERO;
    }

    private static int busyCode(ParseResult options) {
        String code = Options.value(options, "--conflict-exit-code");
        if (code == null) {
            return ExitCode.BUSY;
        }
        if (!code.matches("\\d{1,3}") || Integer.parseInt(code) > MAX_EXIT_CODE) {
            throw refusal("--conflict-exit-code must be from 0 to 255, but is " + Quoting.quote(code) + ".");
        }
        return Integer.parseInt(code);
    }

    private static IllegalArgumentException refusal(String reason) {
        return new IllegalArgumentException(reason + " See run --help.");
    }
}
