package dev.conclave.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.concurrent.locks.LockSupport;

/** Where a worker's log goes. It can block as a full pipe does, and passes on all but the lines of the level INFO. */
final class Appender extends OutputStream {
    private final PrintStream errors = System.err;
    private volatile boolean blocked;
    private volatile String awaited;

    /** Takes the place of the standard error, to which the tests' logger writes. */
    static Appender install() {
        Appender appender = new Appender();
        System.setErr(new PrintStream(appender, true, UTF_8));
        return appender;
    }

    void blockOrUnblock() {
        blocked = !blocked;
    }

    /** Returns once the text is logged from now on. */
    void await(String text) {
        awaited = text;
        while (awaited != null) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    @Override
    public void write(int oneByte) {
        write(new byte[] {(byte) oneByte}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        while (blocked) {
            LockSupport.parkNanos(5_000_000);
        }
        String text = new String(bytes, offset, length, UTF_8);
        String wanted = awaited;
        if (wanted != null && text.contains(wanted)) {
            awaited = null;
        }
        if (!text.isBlank() && !text.contains(" INFO ")) {
            errors.println(text.stripTrailing());
        }
    }
}
