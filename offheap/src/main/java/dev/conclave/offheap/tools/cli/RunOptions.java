package dev.conclave.offheap.tools.cli;

import dev.conclave.Backend;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.RawText;
import dev.conclave.offheap.tools.cli.console.Standby;
import dev.conclave.offheap.tools.cli.run.Run;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.ParseResult;

/** Checks the options of {@code run}. */
final class RunOptions {
    private static final int MAX_EXIT_CODE = 255;

    private RunOptions() {}

    /** Takes the command from the end of {@code arguments}, where no parser has touched it. */
    static Run read(ParseResult options, List<String> arguments) {
        String domain = Options.value(options, "--domain");
        String lock = Options.value(options, "--lock");
        String election = Options.value(options, "--election");
        String name = lock != null ? lock : election;
        int words = options.matchedPositionalValue(0, List.of()).size();
        if (domain == null) {
            throw refusal("run needs --domain.");
        }
        if (name == null || (lock != null && election != null)) {
            throw refusal("run needs either --lock or --election.");
        }
        if (name.indexOf(RawText.DAMAGE) >= 0) {
            throw refusal("The name " + Quoting.quote(name) + " is neither UTF-8 nor in this locale's encoding.");
        }
        if (words == 0) {
            throw refusal("run needs a command, after --.");
        }
        return new Run(
                DomainLocation.of(domain, Options.value(options, "--directory"))
                        .member(Options.value(options, "--group"))
                        .backend(Backend.JDK),
                lock != null ? Kind.LOCK : Kind.ELECTION,
                name,
                timeout(options),
                busyCode(options),
                arguments.subList(arguments.size() - words, arguments.size()));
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
