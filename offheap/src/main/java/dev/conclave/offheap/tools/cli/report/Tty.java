package dev.conclave.offheap.tools.cli.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.conclave.offheap.tools.cli.console.SignalHandlers;
import dev.conclave.offheap.tools.cli.console.Terminal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;

/** The terminal that {@code watch} draws on, reached through stty(1). Without that, it has no size and no keys. */
final class Tty {
    private static final File DEVICE = new File("/dev/tty");
    private static final String[] SINGLE_KEYS = {"-icanon", "-echo", "min", "1", "time", "0"};

    private volatile Screen size = Screen.UNLIMITED;
    private volatile boolean readsKeys;
    private volatile boolean disturbed;

    private Tty() {}

    /** Takes the terminal over until the JVM ends, and calls {@code quit} when the user presses q. */
    static Tty open(Runnable quit) {
        Tty tty = new Tty();
        try {
            SignalHandlers.install(List.of("WINCH", "CONT"), (name, number) -> tty.refresh());
        } catch (ReflectiveOperationException noSignals) {
            // The first size stays.
        }
        // A process in the background would be stopped for touching the keys.
        String modes = Terminal.isInput() && Terminal.isInForeground() ? stty("-g") : "";
        if (!modes.isEmpty()) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> tty.restore(modes), "conclave-tty"));
            tty.readsKeys = true;
        }
        tty.refresh();
        if (tty.readsKeys) {
            Thread keys = new Thread(() -> awaitQuit(quit), "conclave-keys");
            keys.setDaemon(true);
            keys.start();
        }
        return tty;
    }

    Screen size() {
        return size;
    }

    boolean readsKeys() {
        return readsKeys;
    }

    /** Tells whether the window was resized or used by another program since the last call. */
    boolean wasDisturbed() {
        boolean was = disturbed;
        if (was) {
            disturbed = false;
        }
        return was;
    }

    /** A shell resets the modes when it suspends a job. */
    private synchronized void refresh() {
        if (readsKeys && Terminal.isInForeground()) {
            stty(SINGLE_KEYS);
        }
        size = Screen.parse(stty("size"));
        disturbed = true;
    }

    private synchronized void restore(String modes) {
        readsKeys = false;
        if (Terminal.isInForeground()) {
            stty(modes);
        }
    }

    private static void awaitQuit(Runnable quit) {
        try {
            for (int key = System.in.read(); key >= 0; key = System.in.read()) {
                if (key == 'q' || key == 'Q') {
                    quit.run();
                    return;
                }
            }
        } catch (IOException hungUp) {
            // The next write fails too, and that ends the command.
        }
    }

    /** Returns what it prints, which is nothing if it fails. */
    private static String stty(String... arguments) {
        List<String> command = new ArrayList<>(List.of("stty"));
        command.addAll(List.of(arguments));
        try (InputStream out = new ProcessBuilder(command)
                .redirectInput(DEVICE)
                .redirectError(Redirect.DISCARD)
                .start()
                .getInputStream()) {
            return new String(out.readAllBytes(), US_ASCII).strip();
        } catch (IOException noSttyOrNoTerminal) {
            return "";
        }
    }
}
