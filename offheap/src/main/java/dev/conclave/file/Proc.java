package dev.conclave.file;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Reads Linux's {@code /proc}. What is missing or forbidden reads as empty, and so does all of it on other systems. */
public final class Proc {
    private Proc() {}

    /** Reads a file, such as {@code "self/stat"}. */
    public static String read(String file) {
        try (InputStream in = new FileInputStream("/proc/" + file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            return "";
        }
    }

    /** Reads a symbolic link, such as {@code "self/ns/pid"}. */
    public static String link(String file) {
        try {
            return Files.readSymbolicLink(Path.of("/proc", file)).toString();
        } catch (IOException e) {
            return "";
        }
    }

    /** Lists the entries of a directory that are numbers: processes in {@code ""}, descriptors in {@code "self/fd"}. */
    public static List<String> numbered(String directory) {
        String[] names = new File("/proc/" + directory).list();
        List<String> numbers = new ArrayList<>();
        for (String name : names == null ? new String[0] : names) {
            if (Character.isDigit(name.charAt(0))) {
                numbers.add(name);
            }
        }
        return numbers;
    }

    /** This process's effective user id. */
    public static OptionalLong userId() {
        String status = read("self/status");
        int line = status.indexOf("\nUid:\t");
        if (line < 0) {
            return OptionalLong.empty();
        }
        int effective = status.indexOf('\t', line + "\nUid:\t".length()) + 1;
        return OptionalLong.of(Long.parseLong(status, effective, status.indexOf('\t', effective), 10));
    }

    /** Tells whether an absolute path leads to the same file for a process as for this one. */
    public static boolean sharesPath(String pid, Path path) {
        try {
            return Files.isSameFile(Path.of("/proc", pid, "root", path.toString()), path);
        } catch (IOException e) {
            return false;
        }
    }
}
