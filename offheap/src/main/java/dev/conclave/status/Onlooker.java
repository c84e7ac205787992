package dev.conclave.status;

import dev.conclave.DomainStatus;
import dev.conclave.file.DomainDirectory;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.RegisterFile;
import dev.conclave.membership.LifeSigns;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A domain's files, opened for reading by somebody who is no member. */
public record Onlooker(DomainPaths paths, RegisterFile file, LifeSigns signs) implements Closeable {
    /** Opens an existing domain. A null {@code directory} means the default. */
    public static Onlooker open(String domain, @Nullable Path directory) throws IOException {
        DomainPaths paths = DomainDirectory.locate(domain, directory);
        RegisterFile file = RegisterFile.openReadOnly(paths);
        try {
            return new Onlooker(paths, file, LifeSigns.openReadOnly(paths, file));
        } catch (IOException | RuntimeException | Error e) {
            file.close();
            throw e;
        }
    }

    public DomainStatus status() {
        return StatusReader.read(paths, file, signs);
    }

    @Override
    public void close() throws IOException {
        try (file) {
            signs.close();
        }
    }
}
