package dev.conclave.core.argument;

import java.nio.charset.StandardCharsets;

/** Strict UTF-8. The JDK's {@code getBytes} turns a lone surrogate into '?', which would give two names one lock. */
public final class Utf8 {
    private static final int MAX_NAME_BYTES = 255;

    private Utf8() {}

    /** As {@link #encode}, for the name of an object: 1 to 255 bytes. */
    public static byte[] encodeName(String name, String what) {
        if (name.isEmpty()) {
            throw new IllegalArgumentException(what + " must not be empty");
        }
        return encode(name, MAX_NAME_BYTES, what);
    }

    /**
     * Encodes well-formed text of at most {@code maxBytes}.
     *
     * @param what begins the error message, as in "A lock's name"
     */
    public static byte[] encode(String text, int maxBytes, String what) {
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
                throw new IllegalArgumentException(what + " must be well-formed Unicode, but " + Quoting.quote(text)
                        + " has half a surrogate pair at index " + i + ". Check where the text was cut.");
            }
            i += Character.charCount(codePoint);
        }
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        if (bytes.length > maxBytes) {
            throw new IllegalArgumentException(what + " may take at most " + maxBytes + " bytes in UTF-8, but "
                    + Quoting.quote(text) + " takes " + bytes.length + ". Shorten it, or use a digest of it.");
        }
        return bytes;
    }
}
