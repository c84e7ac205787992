package dev.conclave.offheap.place.host;

import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.place.host.file.DomainDirectory;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.RegisterFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A domain's files, opened for reading by somebody who is no member. */
public record ReadOnlyDomain(DomainPaths paths, RegisterFile file, LifeSigns signs) implements Closeable {
    /** Opens an existing domain. A null {@code directory} means the default. */
    public static ReadOnlyDomain open(String domain, @Nullable Path directory) throws IOException {
        DomainDirectory.requirePosix(domain);
        DomainPaths paths = DomainDirectory.locate(domain, directory);
        RegisterFile file = RegisterFile.openReadOnly(paths);
        try {
            return new ReadOnlyDomain(paths, file, LifeSigns.openReadOnly(paths, file));
        } catch (IOException | RuntimeException | Error e) {
            file.close();
            throw e;
        }
    }

    public DomainLabel label() {
        return paths.label();
    }

    public Storage storage() {
        return file.storage();
    }

    @Override
    public void close() throws IOException {
        try (file) {
            signs.close();
        }
    }
}
