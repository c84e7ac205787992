package dev.conclave.host;

import dev.conclave.Choice;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Comes by a directory in one of an application's usual ways. It then opens, inspects and chooses, a line for each. */
public final class Speller {
    private Speller() {}

    public static void main(String[] arguments) throws IOException {
        Conclave.Builder builder = Conclave.builder("test").names(16).decisions(0);
        Path directory = arguments[0].equals("default") ? null : directory(arguments[0], arguments[1]);
        if (directory != null) {
            builder.directory(directory);
        }
        report(() -> builder.open().close());
        report(builder::inspect);
        if (directory != null) {
            report(() -> Choice.among("it", List.of(directory)));
        }
    }

    private static Path directory(String way, String text) throws IOException {
        return switch (way) {
            case "given" -> Path.of(text);
            case "absolute" -> Path.of(text).toAbsolutePath().normalize();
            case "canonical" -> new File(text).getCanonicalFile().toPath();
            case "listed" -> {
                try (Stream<Path> entries = Files.list(Path.of(text))) {
                    yield entries.filter(entry -> entry.getFileName().toString().startsWith("caf"))
                            .findAny()
                            .orElseThrow();
                }
            }
            default -> throw new IllegalArgumentException(way);
        };
    }

    private static void report(Runnable call) {
        try {
            call.run();
            System.out.println("done");
        } catch (ConclaveException e) {
            System.out.println(e.getMessage());
        }
    }
}
