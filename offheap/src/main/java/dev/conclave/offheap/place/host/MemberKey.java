package dev.conclave.offheap.place.host;

import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.format.Words;
import org.jspecify.annotations.Nullable;

/**
 * What a member's signs of life are filed under.
 *
 * @param filesTag a hash of the inodes of the two files that the member opened. A live member with another tag uses
 *     files that were deleted or replaced, and so may hold locks that nobody else can see.
 */
record MemberKey(long filesTag, long incarnation) {
    private static final int TAG_BITS = MemberRecord.TAG_BITS;

    /** A tag that no files have, so that it differs from every member's. */
    static final long NO_FILES = 0;

    private static final int RADIX = 32;
    private static final int TAG_DIGITS = 6;
    private static final int INCARNATION_DIGITS = 10;
    private static final String SUFFIX = ".sock";

    static MemberKey of(MemberRecord record) {
        return new MemberKey(record.filesTag(), record.incarnation());
    }

    static long tagOf(long registersInode, long membersInode) {
        return Math.max(1, Words.mix(Words.mix(0, registersInode), membersInode) >>> (Long.SIZE - TAG_BITS));
    }

    String socketName(String domain) {
        return domain + "." + digits(filesTag, TAG_DIGITS) + digits(incarnation, INCARNATION_DIGITS) + SUFFIX;
    }

    /** Returns null if this is not the name of one of the domain's sockets. */
    static @Nullable MemberKey ofSocketName(String domain, String name) {
        int tagAt = domain.length() + 1;
        int incarnationAt = tagAt + TAG_DIGITS;
        int end = incarnationAt + INCARNATION_DIGITS;
        if (name.length() != end + SUFFIX.length() || !name.endsWith(SUFFIX)) {
            return null;
        }
        try {
            MemberKey key = new MemberKey(
                    Long.parseLong(name, tagAt, incarnationAt, RADIX), Long.parseLong(name, incarnationAt, end, RADIX));
            boolean inRange = key.filesTag >>> TAG_BITS == 0 && key.incarnation >>> MemberId.INCARNATION_BITS == 0;
            return inRange && key.socketName(domain).equals(name) ? key : null;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    private static String digits(long value, int count) {
        String text = Long.toString(value, RADIX);
        return "0".repeat(Math.max(0, count - text.length())) + text;
    }
}
