package dev.conclave.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.FormatException;
import dev.conclave.offheap.format.Header;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A register file that is not sound is refused with the reason, and left as it was. */
class DamagedFileTest extends Host {
    private static final long SEED = Long.getLong("conclave.seed", 20261221);
    private static final int VERSION_AT = 8;
    private static final int SETTINGS_AT = 12;
    private static final int CHECKSUM_AT = 124;

    private final Random random = new Random(SEED);
    private byte[] sound;

    @BeforeEach
    void createDomain() throws IOException {
        sandbox.open(builder -> builder.members(2).names(2).decisions(1)).close();
        sound = Files.readAllBytes(registers());
    }

    @Test
    void refusesAnEmptyOrTruncatedFile() throws IOException {
        assertRefusedAs(new byte[0], "is empty");
        for (int length : new int[] {8, 127, 128, 4096, sound.length - 1}) {
            assertRefusedAs(Arrays.copyOf(sound, length), "is truncated");
        }
    }

    @Test
    void refusesAForeignFile() throws IOException {
        assertRefusedAs("#!/bin/sh\n".getBytes(StandardCharsets.UTF_8), "is not a Conclave file");
        assertRefusedAs(new byte[sound.length], "is not a Conclave file");
    }

    @Test
    void refusesANewerFormat() throws IOException {
        byte[] newer = sound.clone();
        numbers(newer).putInt(VERSION_AT, Header.VERSION + 1);
        assertRefusedAs(withChecksum(newer), "newer format version " + (Header.VERSION + 1));
    }

    @Test
    void refusesACorruptBody() throws IOException {
        assertRefusedAs(Arrays.copyOf(sound, sound.length + 4096), "is corrupt");

        byte[] noise = new byte[sound.length];
        random.nextBytes(noise);
        byte[] damaged = sound.clone();
        System.arraycopy(noise, 0, damaged, Header.BYTES, sound.length - Header.BYTES - Long.BYTES);
        assertRefusedAs(damaged, "is corrupt");

        byte[] halfCopied = sound.clone();
        Arrays.fill(halfCopied, sound.length / 2, sound.length, (byte) 0);
        assertRefusedAs(halfCopied, "is corrupt");
    }

    @Test
    void refusesEverySingleFlippedBitOfTheHeader() {
        for (int bit = 0; bit < Header.BYTES * Byte.SIZE; bit++) {
            byte[] header = Arrays.copyOf(sound, Header.BYTES);
            header[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
            assertThatThrownBy(() -> Header.parse(header)).as("bit %d", bit).isInstanceOf(FormatException.class);
        }
    }

    @Test
    void refusesRandomDamageToTheHeader() throws IOException {
        for (int trial = 0; trial < 300; trial++) {
            byte[] damaged = sound.clone();
            for (int bytes = 1 + random.nextInt(8); bytes > 0; bytes--) {
                int at = random.nextInt(Header.BYTES);
                damaged[at] = (byte) (sound[at] + 1 + random.nextInt(255));
            }
            assertRefusedAs(random.nextBoolean() ? damaged : Arrays.copyOf(damaged, random.nextInt(200)), "the file");
        }
    }

    /** The checksum stops accidents from getting this far, so here it is made to fit. */
    @Test
    void wildSettingsGiveARefusalOrALayoutThatFitsTheAddressSpace() {
        int accepted = 0;
        for (int trial = 0; trial < 5000; trial++) {
            byte[] header = Arrays.copyOf(sound, Header.BYTES);
            for (int fields = 1 + random.nextInt(3); fields > 0; fields--) {
                numbers(header).putInt(SETTINGS_AT + 4 * random.nextInt(6), random.nextInt() >> random.nextInt(32));
            }
            try {
                DomainLayout layout =
                        new DomainLayout(Header.parse(withChecksum(header)).settings());
                assertThat(layout.fileBytes())
                        .as("seed %d, trial %d", SEED, trial)
                        .isBetween(layout.decisions().end() * Long.BYTES, (long) Integer.MAX_VALUE);
                accepted++;
            } catch (FormatException | IllegalArgumentException refused) {
                assertThat(refused.getMessage()).containsAnyOf("is corrupt", "must not exceed", "2 GiB");
            }
        }
        assertThat(accepted).isBetween(100, 4900);
    }

    private void assertRefusedAs(byte[] content, String reason) throws IOException {
        Files.write(registers(), content);

        assertRefused(sandbox.builder()).as("seed %d", SEED).hasMessageContaining(reason);
        assertThatThrownBy(sandbox.builder()::inspect)
                .isInstanceOf(ConclaveException.class)
                .hasMessageContaining(reason);
        assertThat(Files.readAllBytes(registers())).isEqualTo(content);
        assertThat(list(sandbox.directory())).containsExactlyInAnyOrder(registers(), members());
    }

    private static byte[] withChecksum(byte[] file) {
        CRC32 crc = new CRC32();
        crc.update(file, 0, CHECKSUM_AT);
        numbers(file).putInt(CHECKSUM_AT, (int) crc.getValue());
        return file;
    }

    private static ByteBuffer numbers(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
