package dev.conclave.offheap.place.memory;

import dev.conclave.Backend;
import dev.conclave.ConclaveException;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.format.ProcessIdentity;
import dev.conclave.offheap.place.Entrance;
import dev.conclave.offheap.place.Liveness;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** On the heap nothing can be deleted or replaced, so there is nobody to refuse and nothing to sweep. */
record MemoryEntrance(long incarnation) implements Entrance {
    @Override
    public void refuseUsersOfOtherRegisters() {}

    @Override
    public @Nullable ConclaveException objectionTo(@Nullable MemberRecord occupant, Liveness.Verdict verdict) {
        return null;
    }

    @Override
    public void sweep(LongPredicate hasSlot) {}

    @Override
    public MemberRecord describeJoiner(long leaseNanos) {
        ProcessIdentity process = new ProcessIdentity(ProcessHandle.current().pid(), 0, 0, 0);
        return new MemberRecord(
                incarnation, 0, 0, process, "localhost", Backend.JDK, System.currentTimeMillis(), leaseNanos);
    }

    @Override
    public CasRegisters scratchRegisters(int size) {
        return new PagedRegisters(size);
    }
}
