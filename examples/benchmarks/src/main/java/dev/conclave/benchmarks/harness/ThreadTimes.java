package dev.conclave.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The processor time of each thread of a process. Linux counts it, so the process is not disturbed. */
public final class ThreadTimes {
    private record Task(Path directory, String name) {}

    private final Map<Task, Long> nanos = new HashMap<>();
    private final long readAt = System.nanoTime();

    /** Finds no threads on a host without Linux's {@code /proc}. */
    ThreadTimes(long pid) throws IOException {
        Path tasks = Path.of("/proc", Long.toString(pid), "task");
        if (Files.isDirectory(tasks)) {
            try (Stream<Path> directories = Files.list(tasks)) {
                for (Path directory : directories.toList()) {
                    read(directory);
                }
            }
        }
    }

    private void read(Path directory) throws IOException {
        try {
            String name = Files.readString(directory.resolve("comm")).strip();
            String running = Files.readString(directory.resolve("schedstat")).split(" ", 2)[0];
            nanos.put(new Task(directory, name), Long.parseLong(running));
        } catch (IOException e) {
            // A thread may end between the listing and the read.
            if (Files.exists(directory)) {
                throw e;
            }
        }
    }

    /**
     * Returns the share of a core that some threads took since an earlier reading, or NaN if there are none.
     *
     * @param prefix how their names begin. Linux keeps the first 15 characters.
     */
    public double shareSince(ThreadTimes earlier, String prefix) {
        return nanos.entrySet().stream()
                        .filter(thread -> thread.getKey().name().startsWith(prefix))
                        .mapToDouble(thread ->
                                (double) (thread.getValue() - earlier.nanos.getOrDefault(thread.getKey(), 0L)))
                        .reduce(Double::sum)
                        .orElse(Double.NaN)
                / (double) (readAt - earlier.readAt);
    }
}
