package dev.conclave.offheap.members;

import dev.conclave.Member;
import dev.conclave.offheap.format.MemberId;

/**
 * Who a member is.
 *
 * @param id its {@link MemberId}
 */
public record Identity(long id, Member member) {
    public int slot() {
        return MemberId.slot(id);
    }

    public long incarnation() {
        return MemberId.incarnation(id);
    }
}
