package dev.conclave.offheap.place.host.file;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * Finds paths that the JVM has garbled. It decodes file names by the locale, and puts U+FFFD for each byte that it cannot
 * read. Encoded again, that becomes a question mark, or in UTF-8 three other bytes. Either way the result names another
 * directory than the one that a process in another locale uses.
 */
public final class Spelling {
    private static final char UNREADABLE = '\uFFFD';

    private Spelling() {}

    /** The cause and the remedy, to follow the path in a message. */
    public static String problem() {
        return "has a name in it that this JVM cannot spell in its locale's encoding, "
                + System.getProperty("sun.jnu.encoding")
                + ". Start the JVM in a locale that fits the name, such as LC_ALL=C.UTF-8, or give the absolute path of a"
                + " directory whose real path is ASCII.";
    }

    /** Tells whether a path was made from garbled text, such as the working directory's, and so leads astray. */
    public static boolean isGarbled(Path path) {
        Path absolute = path.toAbsolutePath();
        for (Path part = absolute; part.getParent() != null; part = part.getParent()) {
            Path name = part.getFileName();
            if (name.toString().indexOf(UNREADABLE) >= 0 && survivesAsText(name)) {
                return true;
            }
            if (name.toString().indexOf('?') >= 0 && (standsForWorkingDirectory(part) || standsForSibling(part))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Tells whether a directory, which may not exist yet, can be reached through the text of its real path. Sockets and
     * {@code java.io} know no other way.
     */
    static boolean isReachableAsText(Path directory) throws IOException {
        Path existing = directory;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        int found = existing.getNameCount();
        return survivesAsText(existing.toRealPath())
                && (existing.equals(directory) || survivesAsText(directory.subpath(found, directory.getNameCount())));
    }

    private static boolean survivesAsText(Path path) {
        try {
            return path.getFileSystem().getPath(path.toString()).equals(path);
        } catch (InvalidPathException e) {
            return false;
        }
    }

    /** Tells whether it is the garbled form of the working directory or of one above, which need not be listable. */
    private static boolean standsForWorkingDirectory(Path path) {
        String working = System.getProperty("user.dir") + "/";
        String text = path + "/";
        return !working.startsWith(text) && working.replace(UNREADABLE, '?').startsWith(text);
    }

    private static boolean standsForSibling(Path path) {
        String name = path.getFileName().toString();
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(path.getParent())) {
            for (Path sibling : siblings) {
                String other = sibling.getFileName().toString();
                if (!other.equals(name) && other.replace(UNREADABLE, '?').equals(name)) {
                    return true;
                }
            }
            return false;
        } catch (IOException | DirectoryIteratorException unlistable) {
            return false;
        }
    }
}
