package dev.conclave.offheap.tools.cli.console;

import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * The SLF4J provider inside {@code conclave.jar}: the library's warnings go to {@link Stderr}. A stock provider would
 * obey the system properties of the agent's host, and write to the application's log file.
 */
public final class StderrLogging implements SLF4JServiceProvider {
    /** For the service loader. */
    public StderrLogging() {}

    /**
     * Starts the jar's own SLF4J while no application runs, out of sight of the provider that the application names.
     */
    public static void start() {
        String chosen = System.clearProperty(LoggerFactory.PROVIDER_PROPERTY_KEY);
        try {
            LoggerFactory.getILoggerFactory();
        } finally {
            if (chosen != null) {
                System.setProperty(LoggerFactory.PROVIDER_PROPERTY_KEY, chosen);
            }
        }
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return name -> name.equals("dev.conclave") ? new Warnings() : NOPLogger.NOP_LOGGER;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return new BasicMarkerFactory();
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return new NOPMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    @Override
    public void initialize() {}

    private static final class Warnings extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1L;

        @Override
        public boolean isTraceEnabled() {
            return false;
        }

        @Override
        public boolean isDebugEnabled() {
            return false;
        }

        @Override
        public boolean isInfoEnabled() {
            return false;
        }

        @Override
        public boolean isWarnEnabled() {
            return true;
        }

        /** An error is a member's failure, which the agent and {@code run} report with what they do about it. */
        @Override
        public boolean isErrorEnabled() {
            return false;
        }

        @Override
        protected String getFullyQualifiedCallerName() {
            return Warnings.class.getName();
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level,
                @Nullable Marker marker,
                String pattern,
                Object @Nullable [] arguments,
                @Nullable Throwable cause) {
            Stderr.say(MessageFormatter.basicArrayFormat(pattern, arguments) + (cause == null ? "" : ": " + cause));
        }
    }
}
