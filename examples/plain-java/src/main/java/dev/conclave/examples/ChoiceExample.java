package dev.conclave.examples;

import dev.conclave.Choice;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Every process that runs this with the same directories, under any paths and in any order, picks the same one. */
public final class ChoiceExample {
    private ChoiceExample() {}

    /** Takes the directories to choose from. */
    public static void main(String[] args) {
        if (args.length == 0) {
            throw new IllegalArgumentException("Usage: ChoiceExample DIRECTORY...");
        }
        List<Path> disks = Stream.of(args).map(Path::of).toList();
        Path spool = Choice.among("spool", disks);
        System.out.println("Spooling to " + spool);
    }
}
