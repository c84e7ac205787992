package com.example.boxoffice;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Texts by key, in files that all copies share. A write is atomic, but a read and then a write needs a lock. */
@Component
class Records {
    private final Path directory;

    Records(@Value("${box-office.data}") String directory) throws IOException {
        this.directory = Files.createDirectories(Path.of(directory));
    }

    Optional<String> read(String key) throws IOException {
        try {
            return Optional.of(Files.readString(directory.resolve(key)));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        }
    }

    void write(String key, String text) throws IOException {
        Path draft = Files.writeString(Files.createTempFile(directory, "draft", null), text);
        Files.move(draft, directory.resolve(key), StandardCopyOption.ATOMIC_MOVE);
    }

    long count(String keyPrefix) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> file.getFileName().toString().startsWith(keyPrefix))
                    .count();
        }
    }
}
