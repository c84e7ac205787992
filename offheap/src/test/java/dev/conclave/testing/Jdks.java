package dev.conclave.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the JDKs that tests fork. */
public final class Jdks {
    private static final Path INSTALLED = Path.of("/usr/lib/jvm");

    private Jdks() {}

    /** Returns a JDK's launcher, or skips the test. A property such as {@code conclave.jdk25} can name its home. */
    public static String java(int release) throws IOException {
        return home(release).resolve("bin/java").toString();
    }

    private static Path home(int release) throws IOException {
        String named = System.getProperty("conclave.jdk" + release);
        if (named != null) {
            return Path.of(named);
        }
        if (Runtime.version().feature() == release) {
            return Path.of(System.getProperty("java.home"));
        }
        if (Files.isDirectory(INSTALLED)) {
            try (DirectoryStream<Path> homes = Files.newDirectoryStream(INSTALLED)) {
                for (Path home : homes) {
                    Path facts = home.resolve("release");
                    if (Files.exists(facts) && Files.readString(facts).contains("JAVA_VERSION=\"" + release)) {
                        return home;
                    }
                }
            }
        }
        return abort("No JDK " + release + " was found");
    }
}
