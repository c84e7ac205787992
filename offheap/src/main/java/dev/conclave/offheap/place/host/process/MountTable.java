package dev.conclave.offheap.place.host.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One reading of this process's mounts. It is empty where there is no {@code /proc}. */
public final class MountTable {
    /** A mounted file system's type, and the options of its superblock. */
    public record Mount(String type, String options) {}

    /** A line reads: id parent major:minor root mount-point options ... - type source options */
    private final String lines = Proc.read("self/mountinfo") + "\n";

    /** Looks a file up by its device number, and returns null if that is not listed. */
    @Nullable
    public Mount of(Path file) throws IOException {
        long device = (Long) Files.getAttribute(file, "unix:dev");
        long major = (device >>> 8 & 0xFFF) | (device >>> 32 & 0xFFFF_F000L);
        long minor = (device & 0xFF) | (device >>> 12 & 0xFFFF_FF00L);
        int line = lines.indexOf(" " + major + ":" + minor + " /");
        if (line < 0) {
            return null;
        }
        int type = lines.indexOf(" - ", line) + " - ".length();
        int end = lines.indexOf('\n', type);
        return new Mount(
                lines.substring(type, lines.indexOf(' ', type)), lines.substring(lines.lastIndexOf(' ', end) + 1, end));
    }

    /** Tells whether anything is mounted at or below a path. */
    boolean coversAnyOf(String path) {
        return lines.contains(" " + path);
    }
}
