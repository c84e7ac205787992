package dev.conclave.offheap.format;

import dev.conclave.Backend;
import dev.conclave.Member;
import dev.conclave.core.argument.Quoting;
import dev.conclave.core.register.Registers;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a member says of itself in its slot's record.
 *
 * @param filesTag tells which files it opened
 */
public record MemberRecord(
        long incarnation,
        long filesTag,
        long socketInode,
        ProcessIdentity process,
        String host,
        Backend backend,
        long sinceMillis,
        long leaseNanos) {
    public static final int TAG_BITS = 29;

    private static final long JDK = 1;
    private static final long CHRONICLE = 2;

    public void write(Registers registers, int at) {
        byte[] hostBytes = host.getBytes(StandardCharsets.UTF_8);
        int hostLength = Math.min(hostBytes.length, SlotLayout.HOST_BYTES);
        registers.write(at + SlotLayout.AUTHOR, 0);
        registers.write(at + SlotLayout.PID, process.pid());
        registers.write(at + SlotLayout.START_TIME, process.startTime());
        registers.write(at + SlotLayout.PID_SCOPE, process.scope());
        registers.write(at + SlotLayout.OLD_BOOT, 0);
        registers.write(at + SlotLayout.BOOT, incarnation << Integer.SIZE | Integer.toUnsignedLong(process.boot()));
        registers.write(at + SlotLayout.FILES_TAG, filesTag);
        registers.write(at + SlotLayout.SOCKET_INODE, socketInode);
        registers.write(at + SlotLayout.BACKEND, backend == Backend.CHRONICLE ? CHRONICLE : JDK);
        registers.write(at + SlotLayout.SINCE, sinceMillis);
        registers.write(at + SlotLayout.LEASE, leaseNanos);
        registers.write(at + SlotLayout.HEARTBEAT, 0);
        registers.write(at + SlotLayout.GUARDED, 0);
        registers.write(at + SlotLayout.GUARDED + 1, 0);
        registers.write(at + SlotLayout.WAIT, 0);
        registers.write(at + SlotLayout.HOST, hostLength);
        Words.write(registers, at + SlotLayout.HOST + 1, Words.pack(Arrays.copyOf(hostBytes, hostLength)));
        registers.write(at + SlotLayout.AUTHOR, incarnation);
    }

    /** Returns null if this incarnation has not finished writing its record, or a successor has begun. */
    public static @Nullable MemberRecord read(Registers registers, int at, long incarnation) {
        if (registers.read(at + SlotLayout.AUTHOR) != incarnation) {
            return null;
        }
        int hostLength = (int) Math.max(0, Math.min(registers.read(at + SlotLayout.HOST), SlotLayout.HOST_BYTES));
        long boot = registers.read(at + SlotLayout.BOOT);
        MemberRecord record = new MemberRecord(
                incarnation,
                registers.read(at + SlotLayout.FILES_TAG) & ((1L << TAG_BITS) - 1),
                registers.read(at + SlotLayout.SOCKET_INODE),
                new ProcessIdentity(
                        registers.read(at + SlotLayout.PID),
                        registers.read(at + SlotLayout.START_TIME),
                        registers.read(at + SlotLayout.PID_SCOPE),
                        (int) (boot >>> Integer.SIZE) == (int) incarnation ? (int) boot : 0),
                new String(Words.read(registers, at + SlotLayout.HOST + 1, hostLength), StandardCharsets.UTF_8),
                registers.read(at + SlotLayout.BACKEND) == CHRONICLE ? Backend.CHRONICLE : Backend.JDK,
                registers.read(at + SlotLayout.SINCE),
                registers.read(at + SlotLayout.LEASE));
        return registers.read(at + SlotLayout.AUTHOR) == incarnation ? record : null;
    }

    public Member toMember(int slot) {
        return new Member(slot, process.pid(), host, backend, Instant.ofEpochMilli(sinceMillis));
    }

    /** Names the member in a message. */
    public String describe() {
        return Quoting.process(process.pid(), host);
    }
}
