package dev.conclave.support;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The logger named {@code dev.conclave}. Appenders are the application's code and may block, so only a {@link
 * BackgroundWriter} calls them. SLF4J starts only when there is something to say.
 */
public final class Log {
    private static final long FLUSH_PATIENCE = MILLISECONDS.toNanos(500);

    private enum Severity implements Consumer<String> {
        DEBUG,
        INFO,
        WARN,
        ERROR;

        @Override
        public void accept(String message) {
            new Line(this, message, null).run();
        }
    }

    private static final BackgroundWriter WRITER = new BackgroundWriter("conclave-log", Severity.WARN);

    private Log() {}

    public static void debug(String message, Throwable cause) {
        WRITER.add(new Line(Severity.DEBUG, message, cause));
    }

    public static void info(String message) {
        WRITER.add(new Line(Severity.INFO, message, null));
    }

    public static void warn(String message, @Nullable Throwable cause) {
        WRITER.add(new Line(Severity.WARN, message, cause));
    }

    public static void error(String message) {
        WRITER.add(new Line(Severity.ERROR, message, null));
    }

    /** Gives queued lines a moment to be written, since the JVM may be about to end. */
    public static void flush() {
        WRITER.flush(FLUSH_PATIENCE);
    }

    private record Line(
            Severity severity, String message, @Nullable Throwable cause) implements Runnable {
        @Override
        public void run() {
            Logger logger = LoggerFactory.getLogger("dev.conclave");
            switch (severity) {
                case DEBUG -> logger.debug(message, cause);
                case INFO -> logger.info(message, cause);
                case WARN -> logger.warn(message, cause);
                case ERROR -> logger.error(message, cause);
            }
        }
    }
}
