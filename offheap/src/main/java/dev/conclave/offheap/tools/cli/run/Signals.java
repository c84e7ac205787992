package dev.conclave.offheap.tools.cli.run;

import dev.conclave.offheap.tools.cli.console.SignalHandlers;
import dev.conclave.offheap.tools.cli.console.Stderr;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Catches and sends signals, for which Java has no supported API. */
final class Signals {
    /** SIGQUIT is missing because the JVM keeps it for thread dumps. */
    private static final List<String> CAUGHT = List.of("HUP", "INT", "TERM", "USR1", "USR2", "ALRM", "WINCH");

    record Signal(String name, int number) {
        boolean asksToEnd() {
            return name.equals("HUP") || name.equals("INT") || name.equals("TERM");
        }

        /** Tells whether a terminal sends it to all processes in the foreground. */
        boolean comesFromTerminals() {
            return name.equals("INT") || name.equals("WINCH");
        }
    }

    private Signals() {}

    static void catchAll(Consumer<Signal> handler) {
        try {
            SignalHandlers.install(CAUGHT, (name, number) -> handler.accept(new Signal(name, number)));
        } catch (ReflectiveOperationException e) {
            Stderr.say("Signals will not reach the command: "
                    + (e instanceof InvocationTargetException ? e.getCause() : e)
                    + ". Use a JVM with the module jdk.unsupported, and without -Xrs.");
        }
    }

    /** Signals processes, of which some may have ended. */
    static void send(String name, List<Long> pids) {
        if (name.equals("TERM") || name.equals("KILL")) {
            for (long pid : pids) {
                ProcessHandle.of(pid)
                        .ifPresent(name.equals("TERM") ? ProcessHandle::destroy : ProcessHandle::destroyForcibly);
            }
        } else if (!pids.isEmpty()) {
            List<String> kill = new ArrayList<>(List.of(GuardedJob.SHELL, "-c", "kill -s \"$0\" \"$@\"", name));
            pids.forEach(pid -> kill.add(Long.toString(pid)));
            try {
                new ProcessBuilder(kill)
                        .redirectError(Redirect.DISCARD)
                        .start()
                        .onExit()
                        .join();
            } catch (IOException e) {
                Stderr.say("Cannot pass SIG" + name + " on to the command: " + e.getMessage());
            }
        }
    }
}
