package dev.conclave.offheap.tools.cli.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.conclave.offheap.place.host.process.GuardedProcesses;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.RawText;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.Terminal;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * A job whose processes are its member's {@link GuardedProcesses}, so that they keep the lock if the wrapper is killed.
 *
 * <p>A PID is known only after the process has started, and the wrapper may die in between. So what starts is a shell
 * that reads its script from a pipe. The wrapper records the process first, and then writes the script, by which the shell
 * replaces itself with the command. If the wrapper dies before that, the shell reads no whole command, and ends.
 *
 * <p>Away from a terminal the shell gets a session of its own, which also catches children that clear their
 * environment.
 */
final class GuardedJob implements Job {
    static final String SHELL = "/bin/sh";

    private static final List<String> SETSID = List.of("/usr/bin/setsid", "/bin/setsid");
    private static final Pattern SHELL_VARIABLE = Pattern.compile("[A-Za-z_]\\w*=.*", Pattern.DOTALL);

    private final ToolMember member;
    private final ScriptPipe script;
    private final boolean sharesProcessGroup;
    private final Process shell;
    private final GuardedProcesses guarded;
    private final String exec;

    /** Starts the shell now, which takes that work out of a takeover. */
    GuardedJob(ToolMember member, Command command) throws IOException {
        this.member = member;
        this.script = ScriptPipe.open();
        List<String> launch = Terminal.isInUse() ? new ArrayList<>() : newSession();
        this.sharesProcessGroup = launch.isEmpty();
        // A shell that gets no script must not look like a command that succeeded.
        launch.addAll(List.of(SHELL, "-c", ". " + script.path() + "; exit " + ExitCode.INTERNAL, "conclave"));
        this.shell = new ProcessBuilder(launch).inheritIO().start();
        script.endWith(shell);
        this.guarded = GuardedProcesses.rootedAt(shell.pid());
        this.exec = exportMarker() + execLine(command.bytes());
    }

    static boolean isPossible() {
        return GuardedProcesses.isSupported() && new File(SHELL).canExecute();
    }

    private static List<String> newSession() {
        return new ArrayList<>(SETSID.stream()
                .filter(path -> new File(path).canExecute())
                .limit(1)
                .toList());
    }

    /** An enclosing {@code run} keeps its marker. */
    private String exportMarker() {
        return "export %1$s=\"${%1$s:+$%1$s }%2$s\"\n".formatted(GuardedProcesses.VARIABLE, guarded.marker());
    }

    private static String execLine(List<String> command) {
        List<String> words = new ArrayList<>();
        // Some shells drop variables such as "spring.profiles.active". env puts them back, unless it would take the
        // program's name for one more.
        for (String variable : RawText.environment()) {
            if (variable.indexOf('=') > 0
                    && !SHELL_VARIABLE.matcher(variable).matches()
                    && !command.get(0).contains("=")) {
                words.add(variable);
            }
        }
        if (!words.isEmpty()) {
            words.addAll(0, List.of("/usr/bin/env", "--"));
        }
        words.addAll(command);
        StringJoiner line = new StringJoiner(" ", "exec ", "\n");
        for (String word : words) {
            line.add("'" + word.replace("'", "'\\''") + "'");
        }
        return line.toString();
    }

    @Override
    public Process start(Map<String, String> variables) {
        // The braces make half a script a syntax error, where it could otherwise be half a command.
        StringBuilder lines = new StringBuilder("{\n");
        for (Map.Entry<String, String> variable : variables.entrySet()) {
            lines.append("export " + variable.getKey() + "=" + variable.getValue() + "\n");
        }
        String text = lines + exec + "}\n";
        member.guard(guarded);
        // On a thread, since a script that is larger than the pipe would block for good if the shell were killed.
        Thread writer = new Thread(() -> send(text), "conclave-script");
        writer.setDaemon(true);
        writer.start();
        return shell;
    }

    private void send(String text) {
        try (OutputStream out = script.sink()) {
            out.write(text.getBytes(ISO_8859_1));
        } catch (IOException e) {
            Stderr.say("Cannot start the command: " + e.getMessage());
        }
    }

    @Override
    public void cancel() {
        shell.destroyForcibly();
    }

    @Override
    public boolean isRunning() {
        return guarded.anyProcess().isPresent();
    }

    @Override
    public List<Long> processes() {
        return guarded.processes();
    }

    @Override
    public boolean sharesProcessGroup() {
        return sharesProcessGroup;
    }
}
