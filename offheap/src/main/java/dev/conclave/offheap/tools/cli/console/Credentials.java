package dev.conclave.offheap.tools.cli.console;

import java.util.regex.Pattern;

/** Finds the {@code user:password@} of an address in text that was not understood, and that an error would quote. */
public final class Credentials {
    /** A password may hold any character, so this reaches to the last {@code @}. */
    private static final Pattern IN_ADDRESS =
            Pattern.compile("(:/+|zookeeper:(?!/)).*@", Pattern.DOTALL | Pattern.CASE_INSENSITIVE);

    private Credentials() {}

    public static boolean areIn(String text) {
        return IN_ADDRESS.matcher(text).find();
    }

    static String hide(String message) {
        return IN_ADDRESS.matcher(message).replaceFirst("$1...@");
    }
}
