package dev.conclave.examples;

import dev.conclave.Conclave;
import java.nio.file.Path;

/** Of all the processes that run this in one directory, one sends the greeting. */
public final class TestAndSetExample {
    private TestAndSetExample() {}

    /** Takes the domain's directory. */
    public static void main(String[] args) {
        if (args.length != 1) {
            throw new IllegalArgumentException("Usage: TestAndSetExample DIRECTORY");
        }
        try (Conclave conclave =
                Conclave.builder("example").directory(Path.of(args[0])).open()) {
            boolean alreadySet = conclave.testAndSet("greeted").testAndSet();
            System.out.println(alreadySet ? "Somebody else was first" : "Hello from the first process");
        }
    }
}
