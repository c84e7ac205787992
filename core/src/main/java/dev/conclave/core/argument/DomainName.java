package dev.conclave.core.argument;

/** The rule for a domain's name, which becomes part of a file's, a socket's or a node's path. */
public final class DomainName {
    /** Leaves room for the rest of a socket's name within the limit on socket paths. */
    private static final int MAX_LENGTH = 64;

    private DomainName() {}

    /** Returns {@code domain} if it is a valid name, which cannot reach outside a directory. */
    public static String check(String domain) {
        boolean valid = !domain.isEmpty() && domain.length() <= MAX_LENGTH && domain.charAt(0) != '.';
        for (int i = 0; valid && i < domain.length(); i++) {
            char c = domain.charAt(i);
            valid = c < 128 && (Character.isLetterOrDigit(c) || c == '.' || c == '-' || c == '_');
        }
        if (!valid) {
            throw new IllegalArgumentException("A domain's name must be 1 to " + MAX_LENGTH
                    + " ASCII letters, digits, dots, hyphens and underscores, not starting with a dot, but is "
                    + Quoting.quote(domain));
        }
        return domain;
    }
}
