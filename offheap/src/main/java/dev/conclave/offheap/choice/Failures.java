package dev.conclave.offheap.choice;

import dev.conclave.ConclaveException;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.place.host.file.Spelling;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What can go wrong with one choice, and what to do about it. */
final class Failures {
    private final String name;
    private final String fileName;

    Failures(String name, String fileName) {
        this.name = name;
        this.fileName = fileName;
    }

    ConclaveException missing(Path directory) {
        return failure(directory + " does not exist or is not a directory. Create or mount it first.", null);
    }

    ConclaveException garbled(Path directory) {
        return failure(directory.toAbsolutePath() + " " + Spelling.problem(), null);
    }

    ConclaveException unwritable(Path directory) {
        return failure(directory + " is not writable. Check its permissions, and how it is mounted.", null);
    }

    ConclaveException remote(Path directory, String type) {
        return failure(directory + " is on a network file system (" + type + "). Pass local directories only.", null);
    }

    ConclaveException repeated(Path first, Path second) {
        return failure(first + " and " + second + " are the same directory. Pass each directory once.", null);
    }

    ConclaveException copied(Path first, Path second) {
        return failure(
                first + " and " + second + " hold the same cell, so they are one directory, or one is a copy of the"
                        + " other. Pass only one of them.",
                null);
    }

    ConclaveException outsideTheSet(Path directory) {
        return differs(directory + " has no cell, so it was not in that set, or it is not mounted, or it was emptied");
    }

    ConclaveException sealedForAnotherSet(Path directory) {
        return differs("the cell in " + directory + " belongs to a set with more, fewer or other directories");
    }

    ConclaveException damaged(Path cell, String defect) {
        return failure(cell + " " + defect + ". It was left as it is. " + howToStartAgain(), null);
    }

    ConclaveException inaccessible(String verb, Path path, IOException cause) {
        return failure(
                "cannot " + verb + " " + path + " (" + cause + "). Check its permissions and its disk, then try again.",
                cause);
    }

    private ConclaveException differs(String how) {
        return failure(
                "the set of directories differs from an earlier caller's: " + how
                        + ". Mount every disk and pass the whole set. " + howToStartAgain(),
                null);
    }

    private String howToStartAgain() {
        return "To choose anew, stop all callers and delete " + fileName + " from every directory.";
    }

    private ConclaveException failure(String problem, @Nullable Throwable cause) {
        return new ConclaveException("The choice " + Quoting.quote(name) + " failed: " + problem, cause);
    }
}
