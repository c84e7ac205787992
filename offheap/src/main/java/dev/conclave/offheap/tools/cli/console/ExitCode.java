package dev.conclave.offheap.tools.cli.console;

import dev.conclave.ConclaveException;
import dev.conclave.LockLostException;
import java.io.IOException;

/** The exit codes of {@code conclave.jar}, after {@code sysexits.h} and the shell. */
public final class ExitCode {
    /** The lock or leadership was taken away while the work ran. */
    public static final int LOST = 76;

    public static final int OK = 0;
    public static final int USAGE = 64;
    public static final int UNAVAILABLE = 69;
    public static final int INTERNAL = 70;
    public static final int BUSY = 75;
    public static final int NOT_FOUND = 127;

    /** What is added to the number of the signal that ended a process. */
    public static final int SIGNALLED = 128;

    private ExitCode() {}

    /** Ends the JVM, once the lines that are still queued have been written. */
    public static void exit(int code) {
        Stderr.flush();
        System.exit(code);
    }

    /** Explains a failure in one line, and returns its code. */
    public static int report(Throwable failure) {
        if (failure instanceof IllegalArgumentException) {
            Stderr.say(Credentials.hide(String.valueOf(failure.getMessage())));
            return USAGE;
        }
        if (failure instanceof ConclaveException || failure instanceof IOException) {
            Stderr.say(String.valueOf(failure.getMessage()));
            return failure instanceof LockLostException ? LOST : UNAVAILABLE;
        }
        Stderr.say("Unexpected error: " + failure);
        return INTERNAL;
    }
}
