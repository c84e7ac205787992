package dev.conclave;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Refuses work for which the process has too few file descriptors left. A class that fails to load or initialise for
 * lack of one stays unusable for the life of the JVM, and the JDK's classes for channels, sockets and security are among
 * those that need some. So this check comes first, before even an engine's jar is opened, and uses none of them.
 */
final class Descriptors {
    /** What a JVM's first {@code open} has open at its peak, and a few to spare. */
    private static final int NEEDED = 16;

    private static final String LIMIT_LABEL = "Max open files";

    private static boolean hadRoomForClassPath;

    private Descriptors() {}

    /** Has this class loaded now, since loading it from a directory takes a descriptor too. */
    static void load() {}

    /**
     * Throws unless enough descriptors are free. Callers take turns, so that they do not fail each other's check.
     *
     * @param failure how the exception's message begins
     */
    static synchronized void requireSpare(String failure) {
        File modules = new File(System.getProperty("java.home"), "lib/modules");
        File readable = modules.canRead() ? modules : new File("/dev/null");
        try {
            if (readable.canRead()) {
                openAtOnce(readable);
            }
        } catch (IOException e) {
            throw new ConclaveException(shortage(failure, NEEDED), e);
        }
        if (!hadRoomForClassPath) {
            requireRoomForClassPath(failure);
            hadRoomForClassPath = true;
        }
    }

    /**
     * The JDK's first socket looks for a service in every jar of the class path. Each of those then stays open, or is
     * dropped from the class path for good if it cannot be opened.
     */
    private static void requireRoomForClassPath(String failure) {
        String[] classPath = System.getProperty("java.class.path", "").split(File.pathSeparator, -1);
        File[] open = Objects.requireNonNullElse(new File("/proc/self/fd").listFiles(), new File[0]);
        long free = limit() - open.length;
        if (free >= NEEDED + classPath.length) {
            return;
        }
        Set<String> unopened = new HashSet<>();
        for (String element : classPath) {
            File jar = new File(element);
            if (jar.isFile()) {
                unopened.add(realPath(jar));
            }
        }
        for (File descriptor : open) {
            unopened.remove(realPath(descriptor));
        }
        if (!unopened.isEmpty() && free < NEEDED + unopened.size()) {
            throw new ConclaveException(shortage(failure, NEEDED + unopened.size()));
        }
    }

    private static String realPath(File file) {
        try {
            return file.getCanonicalPath();
        } catch (IOException e) {
            return file.getPath();
        }
    }

    /** The most descriptors that this process may have. It is as good as endless where that is unknown. */
    private static long limit() {
        String limits;
        try (FileInputStream in = new FileInputStream("/proc/self/limits")) {
            limits = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException notLinux) {
            return Long.MAX_VALUE;
        }
        int line = limits.indexOf(LIMIT_LABEL);
        String values =
                line < 0 ? "" : limits.substring(line + LIMIT_LABEL.length()).strip();
        return values.isEmpty() || !Character.isDigit(values.charAt(0))
                ? Long.MAX_VALUE
                : Long.parseLong(values.substring(0, values.indexOf(' ')));
    }

    private static String shortage(String failure, int needed) {
        return failure + ": this process has fewer than " + needed + " free file descriptors."
                + " Close some files, or raise the limit (ulimit -n), then try again.";
    }

    private static void openAtOnce(File file) throws IOException {
        List<FileInputStream> opened = new ArrayList<>();
        try {
            while (opened.size() < NEEDED) {
                opened.add(new FileInputStream(file));
            }
        } finally {
            for (FileInputStream stream : opened) {
                stream.close();
            }
        }
    }
}
