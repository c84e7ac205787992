package dev.conclave.examples.demo;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * The shared file, with one line per update. An update finds the end of the file and then writes there in two parts, so
 * writers that overlap destroy each other's lines, and one that dies can leave half a line.
 */
record Ledger(Path file) {
    /** What a writer does between the two parts. */
    interface Interlude {
        void pass() throws InterruptedException;
    }

    private static final int LINE_BYTES = line("", 0).length() + 1;

    static Ledger in(Path directory) {
        return new Ledger(directory.resolve("ledger.txt"));
    }

    static String line(String worker, long token) {
        return String.format(Locale.ROOT, "%019d %-8s", token, worker);
    }

    void append(String line, Interlude interlude) throws IOException, InterruptedException {
        byte[] bytes = (line + "\n").getBytes(US_ASCII);
        int half = bytes.length / 2;
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(out.length());
            out.write(bytes, 0, half);
            interlude.pass();
            out.write(bytes, half, bytes.length - half);
        }
    }

    /** Cuts off an unfinished last line, and returns how many bytes it had. */
    long repair() throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            long torn = out.length() % LINE_BYTES;
            out.setLength(out.length() - torn);
            return torn;
        }
    }

    List<String> lines() throws IOException {
        return Files.readAllLines(file, US_ASCII);
    }
}
