package dev.conclave.offheap.format;

import dev.conclave.DomainSettings;
import dev.conclave.Strategy;
import dev.conclave.core.argument.Setting;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.CRC32;

/**
 * The first 128 bytes of the register file, which never change. All numbers are little-endian.
 *
 * <pre>
 *    0  "CONCLAVE"         20  decisions             40  file size in bytes (8)
 *    8  format version     24  randomizedDecisions   48  seed (8)
 *   12  members            28  strategy              56  zeros
 *   16  names              32  chainLength          124  CRC-32 of the bytes before it
 * </pre>
 *
 * @param seed random per file; it keys the hash of names, and the file's last register repeats it
 */
public record Header(DomainSettings settings, long fileBytes, long seed) {
    /** The header's length. */
    public static final int BYTES = 128;

    /** The format that this release writes, and the newest that it reads. */
    public static final int VERSION = 1;

    private static final long MAGIC = 0x4556414C434E4F43L;
    private static final int FILE_BYTES = 40;
    private static final int CHECKSUM = BYTES - Integer.BYTES;
    private static final List<Strategy> STRATEGY_CODES =
            List.of(Strategy.COMBINED, Strategy.WAIT_FREE, Strategy.OBSTRUCTION_FREE);

    /** Returns the header's bytes. */
    public byte[] encode() {
        byte[] bytes = new byte[BYTES];
        ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(MAGIC)
                .putInt(VERSION)
                .putInt(settings.members())
                .putInt(settings.names())
                .putInt(settings.decisions())
                .putInt(settings.randomizedDecisions())
                .putInt(STRATEGY_CODES.indexOf(settings.strategy()))
                .putInt(settings.chainLength())
                .position(FILE_BYTES)
                .putLong(fileBytes)
                .putLong(seed)
                .putInt(CHECKSUM, checksum(bytes));
        return bytes;
    }

    /** Parses the first {@link #BYTES} bytes of a file, or all of a shorter one. */
    public static Header parse(byte[] bytes) throws FormatException {
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length == 0) {
            throw FormatException.damaged("is empty");
        }
        if (bytes.length < Long.BYTES || buffer.getLong() != MAGIC) {
            throw new FormatException("is not a Conclave file. Move it away, or choose another domain or directory.");
        }
        if (bytes.length < BYTES) {
            throw FormatException.damaged("is truncated within its header");
        }
        int version = buffer.getInt();
        if (version > VERSION) {
            throw new FormatException("has the newer format version " + version + ", and this release reads up to "
                    + VERSION + ". Upgrade Conclave in this process.");
        }
        if (version < 1 || buffer.getInt(CHECKSUM) != checksum(bytes)) {
            throw FormatException.damaged("is corrupt: its header fails the checksum");
        }
        try {
            DomainSettings settings = new DomainSettings(
                    Setting.MEMBERS.check(buffer.getInt()),
                    Setting.NAMES.check(buffer.getInt()),
                    Setting.DECISIONS.check(buffer.getInt()),
                    Setting.RANDOMIZED_DECISIONS.check(buffer.getInt()),
                    STRATEGY_CODES.get(buffer.getInt()),
                    Setting.CHAIN_LENGTH.check(buffer.getInt()));
            return new Header(settings, buffer.position(FILE_BYTES).getLong(), buffer.getLong());
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw FormatException.damaged("is corrupt: its header holds a setting that is out of range");
        }
    }

    private static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, CHECKSUM);
        return (int) crc.getValue();
    }
}
