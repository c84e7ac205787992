package dev.conclave.offheap.tools.cli.run;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A job on a system that cannot have a {@link GuardedJob}. Its children are unknown, and the lock ends with the
 * wrapper.
 */
final class PlainJob implements Job {
    private final ProcessBuilder builder;
    private @Nullable Process process;

    PlainJob(List<String> command) {
        builder = new ProcessBuilder(command).inheritIO();
    }

    @Override
    public Process start(Map<String, String> variables) throws IOException {
        builder.environment().putAll(variables);
        process = builder.start();
        return process;
    }

    @Override
    public void cancel() {}

    @Override
    public boolean isRunning() {
        return !processes().isEmpty();
    }

    @Override
    public List<Long> processes() {
        return process != null && process.isAlive() ? List.of(process.pid()) : List.of();
    }

    @Override
    public boolean sharesProcessGroup() {
        return true;
    }
}
