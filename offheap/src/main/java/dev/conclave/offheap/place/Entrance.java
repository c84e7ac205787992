package dev.conclave.offheap.place;

import dev.conclave.ConclaveException;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.MemberRecord;
import java.io.IOException;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** What a place checks and supplies while a member joins. The joiner's own signs of life show already. */
public interface Entrance {
    /** Throws if somebody may hold locks of this domain in other registers than these. */
    void refuseUsersOfOtherRegisters() throws IOException;

    /** Returns why nobody may join beside this occupant of a slot, who is not dead, or null if there is no reason. */
    @Nullable
    ConclaveException objectionTo(@Nullable MemberRecord occupant, Liveness.Verdict verdict) throws IOException;

    /** Removes the traces of joiners that died with no slot. {@code hasSlot} tells that of an incarnation. */
    void sweep(LongPredicate hasSlot) throws IOException;

    /** Describes the joiner. It comes last, and throws if the registers are no longer the domain's. */
    MemberRecord describeJoiner(long leaseNanos) throws IOException;

    /** Returns private registers of the same kind as the domain's, on which the joiner can warm up. */
    CasRegisters scratchRegisters(int size);
}
