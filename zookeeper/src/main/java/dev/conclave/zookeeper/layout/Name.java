package dev.conclave.zookeeper.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.core.argument.Quoting;
import dev.conclave.core.argument.Utf8;
import java.net.URLDecoder;
import java.util.HexFormat;

/** A valid name with its kind. */
public record Name(Kind kind, String text) {
    /** Throws {@link IllegalArgumentException} if {@code text} is empty, too long or malformed. */
    public Name {
        Utf8.encodeName(text, "The name of this " + kind.noun());
    }

    /**
     * Spells the name as a node's. Every byte but an ASCII letter, digit, hyphen or underscore becomes a percent sign
     * and two digits. That can be undone, so two names never share a node, and it leaves no dot or slash.
     */
    String node() {
        StringBuilder node = new StringBuilder();
        for (byte b : text.getBytes(UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || b == '-' || b == '_')) {
                node.append((char) b);
            } else {
                node.append('%').append(HexFormat.of().toHexDigits(b));
            }
        }
        return node.toString();
    }

    /** Returns the name of the object at a path. */
    public static String textAt(String path) {
        return URLDecoder.decode(path.substring(path.lastIndexOf('/') + 1), UTF_8);
    }

    /** Names the object in a message, as in {@code lock "orders"}. */
    @Override
    public String toString() {
        return kind.noun() + " " + Quoting.quote(text);
    }
}
