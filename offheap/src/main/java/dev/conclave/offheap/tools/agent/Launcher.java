package dev.conclave.offheap.tools.agent;

import java.lang.instrument.Instrumentation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the JVM enters {@code conclave.jar}. An agent's jar joins the application's class path, so only this class and
 * {@link PayloadLoader} stand at its root. They may name no other class of Conclave's: it would be the application's.
 */
public final class Launcher {
    private Launcher() {}

    /** Runs the command line. */
    public static void main(String[] arguments) throws Exception {
        String version = Objects.requireNonNullElse(Launcher.class.getPackage().getImplementationVersion(), "unknown");
        ClassLoader payload = PayloadLoader.open();
        Thread.currentThread().setContextClassLoader(payload);
        payload.loadClass("dev.conclave.offheap.tools.cli.Main")
                .getMethod("start", String.class, String[].class)
                .invoke(null, version, arguments);
    }

    /** Runs the agent, and returns once this process leads. */
    public static void premain(@Nullable String options, Instrumentation instrumentation) throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader application = thread.getContextClassLoader();
        ClassLoader payload = PayloadLoader.open();
        thread.setContextClassLoader(payload);
        try {
            payload.loadClass("dev.conclave.offheap.tools.agent.Agent")
                    .getMethod("start", String.class, Instrumentation.class)
                    .invoke(null, options == null ? "" : options, instrumentation);
        } finally {
            thread.setContextClassLoader(application);
        }
    }
}
