package dev.conclave.zookeeper.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.Backend;
import dev.conclave.Member;
import java.time.Instant;

/**
 * The data of a member's node: lines of text, to which later releases may add.
 *
 * @param place names the boot and the file in which neighbours can see this member die, or is empty
 */
public record MemberRecord(Member member, String place) {
    /** Returns the name of the node of a session in a slot. */
    public static String node(int slot, String session) {
        return slot + "_" + session;
    }

    public static int slotOf(String node) {
        return Integer.parseInt(node.substring(0, node.indexOf('_')));
    }

    public static String sessionOf(String node) {
        return node.substring(node.lastIndexOf('_') + 1);
    }

    public byte[] encode() {
        String host = member.host().replace('\n', ' ');
        return (member.slot() + "\n" + member.pid() + "\n" + host + "\n"
                        + member.since().toEpochMilli() + "\n" + place)
                .getBytes(UTF_8);
    }

    public static MemberRecord decode(byte[] data) {
        String[] lines = new String(data, UTF_8).split("\n", -1);
        Instant since = Instant.ofEpochMilli(Long.parseLong(lines[3]));
        return new MemberRecord(
                new Member(Integer.parseInt(lines[0]), Long.parseLong(lines[1]), lines[2], Backend.JDK, since),
                lines[4]);
    }
}
