package dev.conclave.offheap.tools.cli;

import dev.conclave.offheap.tools.cli.console.Capacity;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * The commands, their options and their help. It is built in code, since reading annotations would slow every start.
 */
final class Syntax {
    private static final String JAR = "java -jar conclave.jar";
    private static final int HELP_WIDTH = 100;
    private static final LiteralValues LITERAL_VALUES = new LiteralValues();

    private Syntax() {}

    static CommandLine create() {
        // These converters would load the JDK's SQL and time classes.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        CommandSpec root = command(
                JAR,
                "Locks and leader election between processes.",
                JAR + " status --domain orders",
                JAR + " watch --domain orders",
                JAR + " run --domain jobs --lock backup -- ./backup.sh",
                "java -javaagent:conclave.jar=domain=orders,election=main -jar app.jar");
        root.usageMessage().synopsisSubcommandLabel("COMMAND").exitCodeListHeading("%nExit codes:%n");
        root.usageMessage().exitCodeList(exitCodes());
        root.addSubcommand("status", status()).addSubcommand("watch", watch()).addSubcommand("run", run());
        root.addSubcommand("forget", forget()).addSubcommand("resize", resize()).addSubcommand("delete", delete());
        return new CommandLine(root)
                .setExpandAtFiles(false)
                .setStopAtPositional(true)
                .setOptionsCaseInsensitive(true)
                .setSubcommandsCaseInsensitive(true)
                .setUsageHelpWidth(HELP_WIDTH);
    }

    private static CommandSpec status() {
        return inDomain(command(
                        "status",
                        "Show who holds what, and change nothing. With no domain, list the domains.",
                        JAR + " status",
                        JAR + " status --domain orders",
                        JAR + " status --domain orders --directory /run/orders --json"))
                .addOption(flag("Print one JSON object.", "--json").build());
    }

    private static CommandSpec watch() {
        return inDomain(command(
                        "watch",
                        "Show the status live, with changes of leader and deaths as they happen. q quits.",
                        JAR + " watch --domain orders",
                        JAR + " watch --domain orders --json --interval 1s"))
                .addOption(flag("Print a line of JSON at first, and after each change.", "--json")
                        .build())
                .addOption(
                        option("TIME", "How often to look. The default is 100ms, or 1s on ZooKeeper.", "--interval"));
    }

    private static CommandSpec run() {
        CommandSpec run = command(
                "run",
                "Run a command while holding a lock, or while leading an election.",
                JAR + " run --domain jobs --lock backup --no-wait -- ./backup.sh --full",
                JAR + " run --domain jobs --lock schema --timeout 30s -- ./migrate.sh",
                JAR + " run --domain jobs --lock report --quiet -n -c 'report | mail ops'",
                JAR + " run --domain jobs --lock gpu --permits 4 -c 'train $CONCLAVE_PERMIT'",
                JAR + " run --domain orders --election main -- python3 scheduler.py");
        run.usageMessage()
                .description(
                        run.usageMessage().description()[0],
                        "Without --domain, it reads CONCLAVE_DOMAIN and CONCLAVE_DIRECTORY.")
                .customSynopsis(JAR + " run (--lock=NAME | --election=NAME) [OPTIONS] (-c TEXT | -- CMD...)")
                .exitCodeListHeading("%nExit codes, besides the command's own:%n")
                .exitCodeList(exitCodes());
        asMember(run)
                .addOption(option(
                        "NAME",
                        "Hold this lock. The command finds its token in CONCLAVE_TOKEN, and true or false in"
                                + " CONCLAVE_PREVIOUS_HOLDER_DIED.",
                        "--lock"))
                .addOption(flag("Share --lock with other readers, as the read side of a read-write lock.", "--shared")
                        .build())
                .addOption(flag("Hold --lock as the write side of a read-write lock.", "--exclusive")
                        .build())
                .addOption(option(
                        "N",
                        "Let N commands hold --lock at once. Each finds its index, from 0, in CONCLAVE_PERMIT.",
                        "--permits"))
                .addOption(flag("Run the command unless one has succeeded under this --lock with --once.", "--once")
                        .build())
                .addOption(option(
                        "NAME", "Lead this election. The command finds its term in CONCLAVE_TERM.", "--election"))
                .addOption(option("TIME", "Give up after this long: 500ms, 30s, 5m, or seconds.", "-w", "--timeout"))
                .addOption(flag("Give up at once if another process is in the way.", "-n", "--no-wait")
                        .build())
                .addOption(option("CODE", "Exit with this code on giving up.", "-E", "--conflict-exit-code"))
                .addOption(option("TEXT", "Run this text with /bin/sh, in place of CMD.", "-c", "--command"))
                .addOption(flag("Say nothing of waiting or giving up. Errors still show.", "-q", "--quiet")
                        .build())
                .addPositional(PositionalParamSpec.builder()
                        .paramLabel("CMD")
                        .arity("0..*")
                        .type(List.class)
                        .auxiliaryTypes(String.class)
                        .description("The command and its arguments, passed on untouched.")
                        .build());
        return withCapacities(run);
    }

    private static CommandSpec forget() {
        return asMember(command(
                        "forget",
                        "Free a name whose holder, writer or runner died. Its next holder is not told of the death.",
                        JAR + " forget --domain orders --lock invoice-42",
                        JAR + " forget --domain orders --all"))
                .addOption(option("NAME", "Forget the dead holders under this name.", "--lock"))
                .addOption(flag("Forget every dead holder.", "--all").build());
    }

    private static CommandSpec resize() {
        return withCapacities(asMember(command(
                "resize",
                "Change the capacities of a domain that nobody uses, and keep its objects.",
                JAR + " resize --domain orders --members 128 --names 20000")));
    }

    private static CommandSpec delete() {
        return asMember(command(
                "delete", "Delete a domain that nobody uses, with its objects.", JAR + " delete --domain orders"));
    }

    private static CommandSpec asMember(CommandSpec command) {
        return inDomain(command).addOption(option("GROUP", "The group of users that shares the domain.", "--group"));
    }

    private static CommandSpec withCapacities(CommandSpec command) {
        for (Capacity capacity : Capacity.values()) {
            command.addOption(option("N", capacity.help(), Options.nameOf(capacity)));
        }
        return command;
    }

    private static Map<String, String> exitCodes() {
        Map<String, String> codes = new LinkedHashMap<>();
        codes.put(Integer.toString(ExitCode.USAGE), "An option is wrong.");
        codes.put(Integer.toString(ExitCode.UNAVAILABLE), "The domain cannot be opened or used.");
        codes.put(Integer.toString(ExitCode.INTERNAL), "An unexpected error.");
        codes.put(Integer.toString(ExitCode.BUSY), "run gave up, because of --timeout or --no-wait.");
        codes.put(
                Integer.toString(ExitCode.LOST),
                "The work was stopped, because it was deposed or cut off, or its files are gone.");
        return codes;
    }

    private static CommandSpec command(String name, String description, String... examples) {
        CommandSpec command = CommandSpec.create().name(name);
        command.usageMessage()
                .description(description)
                .sortOptions(false)
                .footerHeading("%nExamples:%n")
                .footer("  " + String.join("%n  ", examples));
        return command.addOption(
                        flag("Show this help.", "-h", "--help").usageHelp(true).build())
                .addOption(flag("Show the version.", "-V", "--version")
                        .versionHelp(true)
                        .build());
    }

    private static CommandSpec inDomain(CommandSpec command) {
        return command.addOption(option("NAME", "The domain.", "--domain"))
                .addOption(option("PATH", "Its directory. The default is /dev/shm/conclave-NAME.", "--directory"))
                .addOption(option(
                        "ENGINE",
                        "Its engine: host, or zookeeper://SERVERS/PATH in the jar of conclave-zookeeper. The default is such an address in CONCLAVE_ENGINE, or else host.",
                        "--engine"));
    }

    private static OptionSpec option(String label, String description, String... names) {
        return OptionSpec.builder(names)
                .type(String.class)
                .preprocessor(LITERAL_VALUES)
                .converters(LITERAL_VALUES)
                .paramLabel(label)
                .description(description)
                .build();
    }

    private static OptionSpec.Builder flag(String description, String... names) {
        return OptionSpec.builder(names).type(boolean.class).arity("0").description(description);
    }
}
