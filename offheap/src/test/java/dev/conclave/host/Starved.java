package dev.conclave.host;

import dev.conclave.Choice;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Makes its JVM's first call with no descriptor free, then with one more each time, until the call succeeds. It prints
 * each refusal, and then "done".
 */
public final class Starved {
    private Starved() {}

    public static void main(String[] arguments) throws IOException {
        Path directory = Path.of(arguments[0]);
        Runnable call = switch (arguments[1]) {
            case "open" -> () -> builder(directory).open().close();
            case "open-prepared" -> {
                Conclave.Builder prepared = builder(directory);
                yield () -> prepared.open().close();
            }
            case "inspect" -> () -> builder(directory).inspect();
            default -> () -> Choice.among("it", List.of(directory));
        };
        Deque<FileInputStream> taken = new ArrayDeque<>();
        try {
            while (true) {
                taken.push(new FileInputStream("/dev/null"));
            }
        } catch (IOException noneLeft) {
            // That is the state to test.
        }
        while (!succeeds(call)) {
            taken.pop().close();
        }
        System.out.println("done");
    }

    private static Conclave.Builder builder(Path directory) {
        return Conclave.builder("test").directory(directory).names(16).decisions(0);
    }

    private static boolean succeeds(Runnable call) {
        try {
            call.run();
            return true;
        } catch (ConclaveException e) {
            System.out.println(e.getMessage());
            return false;
        }
    }
}
