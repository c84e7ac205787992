package dev.conclave.zookeeper.layout;

import dev.conclave.Leader;
import dev.conclave.Member;
import dev.conclave.zookeeper.connection.Node;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/**
 * Who took a seat, and with which token. Its data is the base of tokens, and then a {@link MemberRecord}.
 *
 * @param holder empty if the holder died or lost its session
 * @param since by the clock of the ensemble's leader
 */
public record SeatRecord(Optional<Member> holder, long token, Instant since) {
    public static byte[] encode(long base, Member member) {
        byte[] record = new MemberRecord(member, "").encode();
        return ByteBuffer.allocate(Long.BYTES + record.length)
                .putLong(base)
                .put(record)
                .array();
    }

    public static SeatRecord of(Node seat) {
        byte[] data = seat.data();
        return new SeatRecord(
                seat.children().isEmpty()
                        ? Optional.empty()
                        : Optional.of(MemberRecord.decode(Arrays.copyOfRange(data, Long.BYTES, data.length))
                                .member()),
                DomainNodes.numberIn(data) + seat.stat().getCzxid(),
                Instant.ofEpochMilli(seat.stat().getCtime()));
    }

    public Optional<Leader> asLeader() {
        return holder.map(member -> new Leader(member, token, since));
    }
}
