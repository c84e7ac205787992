package dev.conclave.offheap.names;

import dev.conclave.core.argument.Quoting;
import dev.conclave.core.argument.Utf8;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.format.Words;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A valid name with its kind, in the form in which an entry stores it. */
public final class Name {
    private static final int LENGTH_MASK = 0xFF;
    private static final Kind[] KINDS = Kind.values();

    private final Kind kind;
    private final String text;
    private final long key;
    private final long[] words;

    /** Throws {@link IllegalArgumentException} if {@code text} is empty, too long or malformed. */
    public Name(Kind kind, String text) {
        byte[] bytes = Utf8.encodeName(text, kind.nameInMessages);
        this.kind = kind;
        this.text = text;
        this.key = (long) kind.code << Byte.SIZE | bytes.length;
        this.words = Words.pack(bytes);
    }

    /** The kind that an entry holds, or null if it never held a name. */
    public static @Nullable Kind kindAt(Registers registers, int entry) {
        long code = registers.read(entry + TableLayout.KEY) >>> Byte.SIZE;
        for (Kind kind : KINDS) {
            if (kind.code == code) {
                return kind;
            }
        }
        return null;
    }

    public static String textAt(Registers registers, int entry) {
        int length = (int) registers.read(entry + TableLayout.KEY) & LENGTH_MASK;
        return new String(Words.read(registers, entry + TableLayout.NAME, length), StandardCharsets.UTF_8);
    }

    public String text() {
        return text;
    }

    boolean isSameAs(Name other) {
        return kind == other.kind && text.equals(other.text);
    }

    long hash(long seed) {
        return hash(seed, key, words);
    }

    /** The hash of whatever kind and bytes an entry holds. */
    static long hashAt(Registers registers, int entry, long seed) {
        long key = registers.read(entry + TableLayout.KEY);
        return hash(seed, key, Words.pack(Words.read(registers, entry + TableLayout.NAME, (int) key & LENGTH_MASK)));
    }

    private static long hash(long seed, long key, long[] words) {
        long hash = Words.mix(seed, key);
        for (long word : words) {
            hash = Words.mix(hash, word);
        }
        return hash;
    }

    void writeTo(Registers registers, int entry) {
        Words.write(registers, entry + TableLayout.NAME, words);
        // A release write is enough: the entry's state publishes it.
        registers.writeRelease(entry + TableLayout.KEY, key);
    }

    boolean isAt(Registers registers, int entry) {
        boolean same = registers.read(entry + TableLayout.KEY) == key;
        for (int i = 0; same && i < words.length; i++) {
            same = registers.read(entry + TableLayout.NAME + i) == words[i];
        }
        return same;
    }

    /** Names the object in a message, as in {@code lock "orders"}. */
    @Override
    public String toString() {
        return kind.noun + " " + Quoting.quote(text);
    }
}
