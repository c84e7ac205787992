package dev.conclave.offheap.names;

import dev.conclave.core.argument.Quoting;
import dev.conclave.core.argument.Utf8;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.format.Words;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A valid name with its kind, in the form in which an entry stores it. */
public final class Name {
    private static final int LENGTH_MASK = 0xFF;
    private static final Kind[] KINDS = Kind.values();

    private final String text;
    private final String noun;
    private final long key;
    private final long[] words;

    /** Throws {@link IllegalArgumentException} if {@code text} is empty, too long or malformed. */
    public Name(Kind kind, String text) {
        this(kind, kind.noun, text, Utf8.encodeName(text, kind.nameInMessages));
    }

    /** Throws as the other constructor does. */
    public Name(PartName name) {
        this(name.part().kind, name.part().noun, name.text(), name.encode());
    }

    private Name(Kind kind, String noun, String text, byte[] bytes) {
        this.noun = noun;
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

    /** The very name that an entry holds, even if its {@link PartName} was cut. */
    public static Name ofPartAt(Registers registers, int entry, PartName name) {
        return new Name(name.part().kind, name.part().noun, name.text(), bytesAt(registers, entry));
    }

    public static String textAt(Registers registers, int entry) {
        return new String(bytesAt(registers, entry), StandardCharsets.UTF_8);
    }

    static byte[] bytesAt(Registers registers, int entry) {
        return Words.read(
                registers, entry + TableLayout.NAME, (int) registers.read(entry + TableLayout.KEY) & LENGTH_MASK);
    }

    public String text() {
        return text;
    }

    boolean isSameAs(Name other) {
        return key == other.key && Arrays.equals(words, other.words);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Name name && isSameAs(name);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(words);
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
        return noun + " " + Quoting.quote(text);
    }
}
