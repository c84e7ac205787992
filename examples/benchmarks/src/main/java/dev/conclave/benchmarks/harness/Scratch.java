package dev.conclave.benchmarks.harness;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Temporary directories, in memory where the host offers that. */
public final class Scratch {
    private Scratch() {}

    /** Creates a directory. When this JVM exits, even by Ctrl-C, it kills its children and deletes the directory. */
    public static Path untilExit() {
        Path memory = Path.of("/dev/shm");
        Path parent = Files.isWritable(memory) ? memory : Path.of(System.getProperty("java.io.tmpdir"));
        try {
            Path directory = Files.createTempDirectory(parent, "benchmarks-");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                kill(ProcessHandle.current().children().toList());
                delete(directory.toFile());
            }));
            return directory;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void kill(List<ProcessHandle> processes) {
        processes.forEach(ProcessHandle::destroyForcibly);
        processes.forEach(process -> process.onExit().join());
    }

    static void delete(File file) {
        File[] children = file.listFiles();
        if (children != null) {
            List.of(children).forEach(Scratch::delete);
        }
        if (!file.delete() && file.exists()) {
            System.err.println("Cannot delete " + file);
        }
    }
}
