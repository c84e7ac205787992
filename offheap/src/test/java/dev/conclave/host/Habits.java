package dev.conclave.host;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** What ordinary programs do that can cost a JVM its signs of life. A {@link Puppet} does it while it holds. */
final class Habits {
    private static final List<FileInputStream> LEAKED = new ArrayList<>();

    private Habits() {}

    static void useUpDescriptors() {
        try {
            while (true) {
                LEAKED.add(new FileInputStream("/dev/null"));
            }
        } catch (IOException e) {
            require(LEAKED.size() > 1, e.toString());
        }
    }

    static void collectGarbage() {
        WeakReference<Object> canary = new WeakReference<>(new Object());
        while (!canary.refersTo(null)) {
            System.gc();
        }
        // What the first collection's cleaners let go of needs a second.
        System.gc();
    }

    /** Reads every file now, then again every millisecond. */
    static void backUpForEver(Path directory) throws IOException {
        backUp(directory);
        inBackground(() -> {
            while (true) {
                LockSupport.parkNanos(1_000_000);
                backUp(directory);
            }
        });
    }

    private static void backUp(Path directory) throws IOException {
        for (File file : directory.toFile().listFiles(File::isFile)) {
            Files.readAllBytes(file.toPath());
        }
    }

    static void useSecondCopyOfLibrary(Path directory, String domain) throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String element : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            classPath.add(Path.of(element).toUri().toURL());
        }
        try (URLClassLoader loader =
                new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            ((Callable<?>) loader.loadClass(Visitor.class.getName())
                            .getConstructor(Path.class, String.class)
                            .newInstance(directory, domain))
                    .call();
        }
    }

    /** The way into the second copy. */
    public record Visitor(Path directory, String domain) implements Callable<Void> {
        @Override
        public Void call() {
            useSiblingMember(Conclave.builder(domain).directory(directory));
            return null;
        }
    }

    static void useSiblingMember(Conclave.Builder builder) {
        builder.inspect();
        try (Conclave sibling = builder.open()) {
            require(!sibling.lock(Puppet.NAME).tryLock(), "A second member took the held lock");
        }
    }

    /** Makes every kind of call, through the holding member and through new ones, while interrupts land anywhere. */
    static void workUnderInterrupts(Conclave.Builder builder, Conclave holder) throws Exception {
        FutureTask<Void> work = new FutureTask<>(() -> {
            for (int round = 0; round < 20; round++) {
                try (Conclave sibling = builder.open()) {
                    FencedLock other = sibling.lock("other");
                    require(other.tryLock(), "A free lock was refused");
                    require(!holder.lock("other").tryLock(), "Two members hold one lock");
                    require(!sibling.lock(Puppet.NAME).tryLock(), "A second member took the held lock");
                    sibling.election("other").join().close();
                    holder.status();
                    builder.inspect();
                    other.unlock();
                }
            }
            return null;
        });
        new Thread(work).start();
        while (!work.isDone()) {
            // The library's own threads get their share.
            Thread[] threads = new Thread[32];
            for (int i = Thread.enumerate(threads) - 1; i >= 0; i--) {
                if (!threads[i].equals(Thread.currentThread())) {
                    threads[i].interrupt();
                }
            }
            LockSupport.parkNanos(20_000);
        }
        work.get();
    }

    /** Runs endless work. If it fails, so does the process. */
    static void inBackground(Callable<?> work) {
        Thread thread = new Thread(() -> {
            try {
                work.call();
            } catch (Exception e) {
                System.err.println(e);
                Runtime.getRuntime().halt(1);
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new AssertionError(complaint);
        }
    }
}
