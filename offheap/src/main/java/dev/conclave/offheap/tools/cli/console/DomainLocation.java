package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Conclave;
import dev.conclave.core.argument.DomainName;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.Spelling;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a domain is.
 *
 * @param directory null for the default one, which the library checks more strictly than one that was named
 */
public record DomainLocation(String domain, @Nullable Path directory) {
    /** Reads what a user typed. */
    public static DomainLocation of(String domain, @Nullable String directory) {
        return new DomainLocation(DomainName.check(domain), directory == null ? null : parseDirectory(directory));
    }

    /** Finds the domains in a directory, or in the default directories if that is null. */
    public static List<DomainLocation> findAll(@Nullable String typed) throws IOException {
        List<DomainLocation> places = new ArrayList<>();
        Path directory = typed == null ? null : parseDirectory(typed);
        for (String name : list(directory == null ? DomainPaths.defaultParent() : directory)) {
            if (directory == null && name.startsWith(DomainPaths.DEFAULT_PREFIX)) {
                places.add(new DomainLocation(name.substring(DomainPaths.DEFAULT_PREFIX.length()), null));
            } else if (directory != null && name.endsWith(DomainPaths.REGISTERS_SUFFIX)) {
                places.add(new DomainLocation(
                        name.substring(0, name.lastIndexOf(DomainPaths.REGISTERS_SUFFIX)), directory));
            }
        }
        places.removeIf(place -> !place.mayExist());
        return places;
    }

    /** Describes a member that joins here. */
    public Conclave.Builder member(@Nullable String group) {
        Conclave.Builder member = Conclave.builder(domain);
        if (directory != null) {
            member.directory(directory);
        }
        return group == null ? member : member.group(group);
    }

    public DomainPaths paths() {
        return DomainPaths.of(domain, directory);
    }

    /** Another user's directory cannot be looked into, and is worth listing all the same. */
    private boolean mayExist() {
        try {
            DomainName.check(domain);
        } catch (IllegalArgumentException notOurs) {
            return false;
        }
        File parent = paths().directory().toFile();
        return paths().registers().toFile().exists() || (parent.isDirectory() && !parent.canExecute());
    }

    private static String[] list(Path directory) throws IOException {
        if (Spelling.isGarbled(directory)) {
            throw new IOException("Cannot list "
                    + Quoting.quote(directory.toAbsolutePath().toString()) + ": its path " + Spelling.problem());
        }
        String[] names = directory.toFile().list();
        if (names == null) {
            throw new IOException("Cannot list " + Quoting.quote(directory.toString())
                    + ". Check that it is a directory, and that this user may read it.");
        }
        Arrays.sort(names);
        return names;
    }

    private static Path parseDirectory(String text) {
        if (text.isBlank()) {
            throw new IllegalArgumentException("The directory must not be blank. Leave it out for the default one.");
        }
        // Taken literally, it would be a different directory for each working directory, and so a different domain.
        if (text.startsWith("~")) {
            throw new IllegalArgumentException("The shell did not expand the ~ in the directory " + Quoting.quote(text)
                    + ". Write the full path.");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw notInThisLocale(text);
        }
    }

    /** Refuses a directory whose bytes, as they were typed, this JVM cannot hand to the system again. */
    public static IllegalArgumentException notInThisLocale(String directory) {
        return new IllegalArgumentException(
                "The directory " + Quoting.quote(directory) + " is not a path in this locale. Try LC_ALL=C.UTF-8.");
    }
}
