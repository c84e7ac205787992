package dev.conclave.offheap.tools.cli;

import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.EngineOption;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.RawText;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.report.Status;
import dev.conclave.offheap.tools.cli.report.Subject;
import dev.conclave.offheap.tools.cli.report.Watch;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. */
public final class Main {
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(100);
    private static final Duration REMOTE_WATCH_INTERVAL = Duration.ofSeconds(1);
    private static final PrintStream OUT =
            new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);

    private Main() {}

    /** Runs a command, and ends the JVM. */
    public static void start(String version, String[] arguments) {
        int exitCode;
        try {
            exitCode = execute(version, arguments);
        } catch (ParameterException e) {
            exitCode = ExitCode.report(new IllegalArgumentException(explain(e), e));
        } catch (IOException | InterruptedException | RuntimeException | Error e) {
            exitCode = ExitCode.report(e);
        }
        ExitCode.exit(exitCode);
    }

    private static int execute(String version, String[] arguments) throws IOException, InterruptedException {
        String[] repaired = RawText.repair(arguments);
        ParseResult root = Syntax.create().parseArgs(repaired);
        ParseResult options = root.hasSubcommand() ? root.subcommand() : root;
        CommandLine command = options.commandSpec().commandLine();
        if (root.isUsageHelpRequested() || options.isUsageHelpRequested()) {
            return print(command.getUsageMessage());
        }
        if (root.isVersionHelpRequested() || options.isVersionHelpRequested()) {
            return print("conclave " + version + "\n");
        }
        String domain = Options.value(options, "--domain");
        String directory = Options.value(options, "--directory");
        // Text that was read as UTF-8 would go back to the system in the locale's encoding, and so as other bytes.
        if (directory != null
                && !Arrays.equals(repaired, arguments)
                && !String.join("\0", arguments).contains(directory)) {
            throw DomainLocation.notInThisLocale(directory);
        }
        EngineOption engine = EngineOption.of(Options.value(options, "--engine"));
        if (options.hasMatchedOption("--quiet")) {
            Stderr.dropRemarks();
        }
        boolean json = options.hasMatchedOption("--json");
        return switch (command.getCommandName()) {
            case "status" -> print(Status.of(new Subject(domain, directory, engine), json));
            case "watch" -> {
                Duration interval = Options.duration(
                        options, "--interval", engine.isHost() ? WATCH_INTERVAL : REMOTE_WATCH_INTERVAL);
                new Watch(OUT, json).run(new Subject(domain, directory, engine), interval);
                yield ExitCode.OK;
            }
            case "run" -> RunOptions.read(options, List.of(arguments)).execute();
            case "resize", "delete", "forget" -> print(new UpkeepOptions(options, engine).execute());
            default ->
                throw new IllegalArgumentException(
                        "Name a command: status, watch, run, forget, resize or delete. See --help.");
        };
    }

    private static int print(String text) throws IOException {
        OUT.print(text);
        if (OUT.checkError()) {
            throw new IOException("Cannot write to standard output.");
        }
        return ExitCode.OK;
    }

    private static String explain(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        List<String> guesses =
                mistake instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        boolean lacksValue = mistake instanceof MissingParameterException
                && String.valueOf(mistake.getMessage()).contains("but found");
        return mistake.getMessage()
                + (lacksValue ? ". Join a value that begins with a dash to its option, as in --lock=-name" : "")
                + (guesses.isEmpty() ? "." : ". Did you mean " + String.join(" or ", guesses) + "?")
                + " See " + (command.getParent() == null ? "" : command.getCommandName() + " ") + "--help.";
    }
}
