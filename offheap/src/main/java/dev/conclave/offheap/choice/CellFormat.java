package dev.conclave.offheap.choice;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.conclave.core.argument.Utf8;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * The file name and the bytes of the cells of one choice. Numbers are little-endian.
 *
 * <pre>
 *    0  identity     register: random, set once
 *    8  seal         register: the digest of the set's identities, set once
 *   16  value        register: Rabin's variable
 *   24  magic        16 bytes                      -+
 *   40  version       4 bytes                       | the label
 *   44  name length   4 bytes                       |
 *   48  name         UTF-8, then zeros up to 512   -+
 * </pre>
 *
 * The registers come first so that writing the label, which is the same for every caller, also gives the file its full
 * size and leaves them zero. Any number of callers can therefore create one cell at once, or finish the work of one
 * that was killed, with no lock and no temporary file. A later version must keep the magic and the version where they
 * are.
 */
final class CellFormat {
    static final int IDENTITY = 0;
    static final int SEAL = 1;
    static final int VALUE = 2;

    static final int LABEL_AT = 3 * Long.BYTES;
    static final int SIZE = 512;
    static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;

    private static final byte[] MAGIC = "CONCLAVE CHOICE\n".getBytes(US_ASCII);
    private static final int VERSION_AT = LABEL_AT + MAGIC.length;
    private static final int VERSION = 1;

    private final String fileName;
    private final byte[] fresh = new byte[SIZE];

    CellFormat(String name) {
        byte[] text = Utf8.encodeName(name, "A choice's name");
        fileName = ".conclave-choice-" + HexFormat.of().formatHex(sha256(text), 0, 16);
        ByteBuffer.wrap(fresh)
                .order(ORDER)
                .position(LABEL_AT)
                .put(MAGIC)
                .putInt(VERSION)
                .putInt(text.length)
                .put(text);
    }

    /** A digest of the name, since a name may be too long for a file's, or differ from another only in case. */
    String fileName() {
        return fileName;
    }

    ByteBuffer label() {
        return ByteBuffer.wrap(fresh, LABEL_AT, SIZE - LABEL_AT).asReadOnlyBuffer();
    }

    boolean isComplete(byte[] content) {
        return content.length == SIZE && Arrays.equals(content, LABEL_AT, SIZE, fresh, LABEL_AT, SIZE);
    }

    /** Says why this can be neither a cell nor the start of one. */
    Optional<String> defectOf(byte[] content) {
        if (isComplete(content) || isUnfinished(content)) {
            return Optional.empty();
        }
        if (content.length < VERSION_AT + Integer.BYTES
                || !Arrays.equals(content, LABEL_AT, VERSION_AT, MAGIC, 0, MAGIC.length)) {
            return Optional.of("is damaged, or is not a cell");
        }
        int version = ByteBuffer.wrap(content).order(ORDER).getInt(VERSION_AT);
        return Optional.of(
                version == VERSION
                        ? "is damaged, or belongs to another choice"
                        : "has format version " + version + ", but this Conclave reads only version " + VERSION);
    }

    /** Whether a kill, a full disk or a power failure may have left this while the label was being written. */
    private boolean isUnfinished(byte[] content) {
        if (content.length > SIZE) {
            return false;
        }
        for (int i = 0; i < content.length; i++) {
            if (content[i] != 0 && content[i] != fresh[i]) {
                return false;
            }
        }
        return true;
    }

    /** The seal of a set of cells. It does not depend on their order, and is never zero. */
    static long sealOf(LongStream identities) {
        long[] sorted = identities.sorted().toArray();
        ByteBuffer bytes = ByteBuffer.allocate(sorted.length * Long.BYTES).order(ORDER);
        bytes.asLongBuffer().put(sorted);
        return ByteBuffer.wrap(sha256(bytes.array())).order(ORDER).getLong() | 1;
    }

    private static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every Java platform has SHA-256", e);
        }
    }
}
