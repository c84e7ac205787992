package dev.conclave.offheap.names;

import dev.conclave.core.argument.Utf8;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.TableLayout;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The name of one entry of an object that has several. It is stored as the part's tag, the index in two bytes, and the
 * object's name. A name that leaves no room for that is cut and followed by its SHA-256, which alone fills all 255
 * bytes.
 *
 * @param text the object's name; when read from an entry, perhaps cut short
 */
public record PartName(Part part, int index, String text) {
    private static final Part[] PARTS = Part.values();
    private static final int PREFIX = 3;
    private static final int FULL = 255;
    private static final int DIGEST = 32;
    private static final int SHOWN_OF_DIGEST = 8;

    /** Returns null if the entry has a user's name. Follow it with {@link NameTable#isNamed}. */
    public static @Nullable PartName at(Registers registers, int entry) {
        byte tag = (byte) registers.read(entry + TableLayout.NAME);
        for (Part part : PARTS) {
            if (part.tag == tag) {
                return decode(part, Name.bytesAt(registers, entry));
            }
        }
        return null;
    }

    private static @Nullable PartName decode(Part part, byte[] bytes) {
        if (bytes.length <= PREFIX) {
            return null;
        }
        int end = bytes.length == FULL ? FULL - DIGEST : bytes.length;
        String text = new String(bytes, PREFIX, end - PREFIX, StandardCharsets.UTF_8);
        if (end < bytes.length) {
            text += "..." + HexFormat.of().formatHex(bytes, end, end + SHOWN_OF_DIGEST);
        }
        return new PartName(part, ByteBuffer.wrap(bytes).getChar(1), text);
    }

    byte[] encode() {
        byte[] name = Utf8.encodeName(text, "The name of this " + part.noun);
        ByteBuffer bytes = ByteBuffer.allocate(Math.min(PREFIX + name.length, FULL));
        bytes.put(part.tag).putChar((char) index);
        if (bytes.capacity() < FULL) {
            return bytes.put(name).array();
        }
        try {
            return bytes.put(name, 0, FULL - DIGEST - PREFIX)
                    .put(MessageDigest.getInstance("SHA-256").digest(name))
                    .array();
        } catch (NoSuchAlgorithmException e) {
            throw new LinkageError("Every JDK has SHA-256", e);
        }
    }
}
