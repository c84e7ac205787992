package dev.conclave;

import dev.conclave.core.argument.Quoting;
import java.nio.file.Path;
import java.util.List;

/**
 * Lets processes on one host agree on one of several directories, such as disks, that each may see under other paths
 * and in another order. It needs no domain: the only shared state is one small file, a cell, in each directory.
 */
public final class Choice {
    private Choice() {}

    /**
     * Returns the element of {@code directories} that is chosen under this name, and chooses one if none is yet. Every
     * caller gets the same directory, and the choice is on disk before any caller gets it. No caller waits for another,
     * and any may be killed at any point. The call ignores and keeps the thread's interrupt status.
     *
     * <p>The first caller fixes the set of directories, and every other must pass that whole set. Only callers whose
     * sets have no directory in common go unnoticed, and make separate choices. The choice stands until all its cells
     * are deleted, which is safe only while no caller is running.
     *
     * @param name well-formed Unicode text of 1 to 255 bytes in UTF-8
     * @param directories existing, distinct and writable directories on local file systems
     * @throws IllegalArgumentException if {@code name} is no such text, or {@code directories} is empty
     * @throws ConclaveException if a directory is missing, repeated or unwritable, if the set differs from the first
     *     caller's, or if a cell is damaged or cannot be written to disk
     */
    public static Path among(String name, List<Path> directories) {
        Descriptors.requireSpare("The choice " + Quoting.quote(name) + " failed");
        return ((ConclaveEngine.DirectoryChooser) Engines.at(Engines.HOST)).choose(name, directories);
    }
}
