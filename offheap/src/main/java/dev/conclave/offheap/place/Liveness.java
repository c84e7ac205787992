package dev.conclave.offheap.place;

import dev.conclave.offheap.format.MemberRecord;
import org.jspecify.annotations.Nullable;

/** How death is known. Any thread may ask. */
public interface Liveness {
    enum Verdict {
        ALIVE,
        /** It is proved that the member will take no further step. */
        DEAD,
        /** Its socket's file is gone, and its process is not known to have ended. */
        UNREACHABLE,
        /** It reaches the directory through another kind of mount, and its process is not known to have ended. */
        BEHIND_OTHER_MOUNT
    }

    /** Judges a member that was seen in a slot. It changes nothing, and whatever goes wrong counts as alive. */
    Verdict judge(int slot, long incarnation);

    /** Removes what an evicted member left outside the registers. It has no record if it died while joining. */
    void removeTraces(long incarnation, @Nullable MemberRecord record);
}
