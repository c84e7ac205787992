package dev.conclave.offheap.tools.cli.upkeep;

import dev.conclave.offheap.place.host.IdleDomain;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.DomainDirectory;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.FileStat;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.Stderr;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** The {@code delete} command. */
public final class Delete {
    private Delete() {}

    /** Returns what to tell the operator. */
    public static String execute(DomainLocation location, @Nullable String group) throws IOException {
        // A members file alone is what a killed delete leaves.
        if (FileStat.find(location.paths().members()) == null) {
            DomainDirectory.locate(location.domain(), location.directory());
        }
        Access access = Access.of(group);
        DomainPaths paths = DomainDirectory.prepare(location.domain(), location.directory(), access);
        try (IdleDomain domain = IdleDomain.claim(paths, access)) {
            domain.delete();
        }
        if (location.directory() == null) {
            try {
                Files.deleteIfExists(paths.directory());
            } catch (FileSystemException notEmptyOrNotOurs) {
                Stderr.say("The directory stays: " + notEmptyOrNotOurs);
            }
        }
        return "Deleted " + paths + ".\n";
    }
}
