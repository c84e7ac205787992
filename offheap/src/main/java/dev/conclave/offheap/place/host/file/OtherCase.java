package dev.conclave.offheap.place.host.file;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds a domain whose name differs from a given one only in letter case. It is another domain, and likely the one meant. */
public final class OtherCase {
    private OtherCase() {}

    /** Returns its name, or null. It looks in {@code directory}, or among the default directories if that is null. */
    public static @Nullable String of(String domain, @Nullable Path directory) {
        String prefix = directory == null ? DomainPaths.DEFAULT_PREFIX : "";
        String suffix = directory == null ? "" : DomainPaths.REGISTERS_SUFFIX;
        String own = prefix + domain + suffix;
        String[] names = (directory == null ? DomainPaths.defaultParent() : directory)
                .toFile()
                .list();
        for (String name : names == null ? new String[0] : names) {
            if (name.equalsIgnoreCase(own) && !name.equals(own)) {
                String other = name.substring(prefix.length(), name.length() - suffix.length());
                if (!other.equals(domain)
                        && DomainPaths.of(other, directory).registers().toFile().exists()) {
                    return other;
                }
            }
        }
        return null;
    }
}
