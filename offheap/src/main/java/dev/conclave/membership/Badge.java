package dev.conclave.membership;

import dev.conclave.format.MemberId;
import dev.conclave.format.Words;
import org.jspecify.annotations.Nullable;

/**
 * What a member's signs of life are filed under.
 *
 * @param filesTag a hash of the inodes of the two files that the member opened. A live member with another tag is a
 *     <em>stranger</em>: it uses files that were deleted or replaced, and so may hold locks that nobody else can see.
 */
record Badge(long filesTag, long incarnation) {
    static final int TAG_BITS = 29;

    /** A tag that no files have, so that every member is a stranger to it. */
    static final long NO_FILES = 0;

    private static final int RADIX = 32;
    private static final int TAG_DIGITS = 6;
    private static final int INCARNATION_DIGITS = 10;
    private static final String SUFFIX = ".sock";

    static long tagOf(long registersInode, long membersInode) {
        return Math.max(1, Words.mix(Words.mix(0, registersInode), membersInode) >>> (Long.SIZE - TAG_BITS));
    }

    String socketName(String domain) {
        return domain + "." + digits(filesTag, TAG_DIGITS) + digits(incarnation, INCARNATION_DIGITS) + SUFFIX;
    }

    /** Returns null if this is not the name of one of the domain's sockets. */
    static @Nullable Badge ofSocketName(String domain, String name) {
        int tagAt = domain.length() + 1;
        int incarnationAt = tagAt + TAG_DIGITS;
        int end = incarnationAt + INCARNATION_DIGITS;
        if (name.length() != end + SUFFIX.length() || !name.endsWith(SUFFIX)) {
            return null;
        }
        try {
            Badge badge = new Badge(
                    Long.parseLong(name, tagAt, incarnationAt, RADIX), Long.parseLong(name, incarnationAt, end, RADIX));
            boolean inRange = badge.filesTag >>> TAG_BITS == 0 && badge.incarnation >>> MemberId.INCARNATION_BITS == 0;
            return inRange && badge.socketName(domain).equals(name) ? badge : null;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    private static String digits(long value, int count) {
        String text = Long.toString(value, RADIX);
        return "0".repeat(Math.max(0, count - text.length())) + text;
    }
}
