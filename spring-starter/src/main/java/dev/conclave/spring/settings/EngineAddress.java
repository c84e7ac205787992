package dev.conclave.spring.settings;

import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of {@code conclave.engine}. It may hold secrets, so it prints only its scheme and hosts. */
public final class EngineAddress {
    static final String PROPERTY = "conclave.engine";

    private static final String MEMORY = "memory";
    private static final String HOST = "(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::\\d{1,5})?";

    /** The hosts are left out if an {@code @} follows them, since they may then be the start of a password. */
    private static final Pattern PRINTABLE =
            Pattern.compile("([\\w+-]*)(?:://(?:[^/?#;]*@)?(" + HOST + "(?:," + HOST + ")*)(?:[/?#;][^@]*)?$)?");

    /** An {@code @} may end credentials that lack their slashes, which must not be taken for a path and shown. */
    private static final Pattern NO_SERVERS = Pattern.compile("(?i:zookeeper)(?::(?://(?=[/?]|$)|(?!//))[^@]*)?");

    private final String text;

    EngineAddress(String text) {
        this.text = text;
    }

    /** Tells whether no other context is to share the domain. */
    boolean isPrivate() {
        return text.equalsIgnoreCase(MEMORY);
    }

    boolean isInMemory() {
        return isPrivate() || text.toLowerCase(Locale.ROOT).startsWith(MEMORY + ":");
    }

    boolean isZooKeeper() {
        return text.matches("(?is)zookeeper(:.*)?");
    }

    /** Tells whether the application's own Curator client is to be used. */
    boolean needsClient() {
        return NO_SERVERS.matcher(text).matches();
    }

    /** Also gives ZooKeeper's path, which is known to be no part of a password once the engine has accepted it. */
    String onceAccepted() {
        return isZooKeeper() ? text.replaceFirst("(?s)//.*@", "//").replaceFirst("(?s)\\?.*", "") : toString();
    }

    /** Tells whether a value may be an address with credentials, as under a misspelt key. */
    static boolean mayHoldSecret(Object value) {
        return value.toString().matches("(?s).*://.*@.*");
    }

    /** Returns the address for one new member. */
    String forBuilder() {
        // The builder would quote all of this as an engine's name.
        if (!text.matches("(?s)[\\w+-]+(:.*)?")) {
            throw new IllegalArgumentException("it must be an engine's name, or begin with one and a colon.");
        }
        return isPrivate() ? MEMORY + "://" + UUID.randomUUID() : text;
    }

    @Override
    public String toString() {
        Matcher parts = PRINTABLE.matcher(text);
        if (!parts.lookingAt()) {
            return "";
        }
        return parts.group(2) == null ? parts.group(1) : parts.group(1) + "://" + parts.group(2);
    }
}
