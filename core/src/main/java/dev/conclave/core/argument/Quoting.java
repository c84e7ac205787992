package dev.conclave.core.argument;

/** Shows untrusted text in logs, messages and terminals, where it must not start a line or move the cursor. */
public final class Quoting {
    private static final int MAX_QUOTED_CHARS = 300;

    private Quoting() {}

    /** Escapes text and puts it in double quotes. Very long text is cut. */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text;
        return '"' + escape(shown) + '"';
    }

    /** Names a member's process. Its host name comes from the shared file. */
    public static String process(long pid, String host) {
        return "process " + pid + " on " + quote(host);
    }

    /** Escapes quotes, backslashes and all that is invisible, as in a JSON string. */
    public static String escape(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            if (codePoint == '"' || codePoint == '\\') {
                escaped.append('\\').appendCodePoint(codePoint);
            } else if (isInvisible(codePoint)) {
                for (char unit : Character.toChars(codePoint)) {
                    escaped.append(String.format("\\u%04x", (int) unit));
                }
            } else {
                escaped.appendCodePoint(codePoint);
            }
            i += Character.charCount(codePoint);
        }
        return escaped.toString();
    }

    private static boolean isInvisible(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> true;
            default -> false;
        };
    }
}
