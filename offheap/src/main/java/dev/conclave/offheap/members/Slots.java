package dev.conclave.offheap.members;

import dev.conclave.Member;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.HighWaterMark;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.format.SlotLayout;
import dev.conclave.offheap.place.Liveness;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The table of slots. It knows who has not been evicted, which costs a read; {@link Liveness} knows who is alive. */
public final class Slots implements Roster {
    /** What an occupant register holds while its slot is free. */
    public static final long FREE = 0;

    private final CasRegisters registers;
    private final SlotLayout layout;

    public Slots(CasRegisters registers, SlotLayout layout) {
        this.registers = registers;
        this.layout = layout;
    }

    @Override
    public int slotsUsed() {
        return (int) registers.read(DomainLayout.SLOTS_USED);
    }

    @Override
    public boolean isPresent(int slot, long incarnation) {
        return incarnation != FREE && slot < layout.slots() && occupant(slot) == incarnation;
    }

    /** Tells whether the member with this {@link MemberId} is present. */
    public boolean isPresent(long id) {
        return isPresent(MemberId.slot(id), MemberId.incarnation(id));
    }

    public int capacity() {
        return layout.slots();
    }

    public long occupant(int slot) {
        return registers.read(layout.occupant(slot));
    }

    /** Describes a member, unless it has left or has not finished joining. */
    public Optional<Member> member(int slot, long incarnation) {
        MemberRecord record = isPresent(slot, incarnation) ? record(slot, incarnation) : null;
        return record == null ? Optional.empty() : Optional.of(record.toMember(slot));
    }

    /** Names the member with this {@link MemberId} in a message. */
    public String describe(long id) {
        MemberRecord record = isPresent(id) ? record(MemberId.slot(id), MemberId.incarnation(id)) : null;
        return record == null ? "a member that has died" : record.describe();
    }

    /** The lease that a slot's member grants its followers, or zero for none. */
    public long leaseNanos(int slot) {
        return registers.read(layout.record(slot) + SlotLayout.LEASE);
    }

    public long heartbeat(int slot) {
        return registers.read(layout.record(slot) + SlotLayout.HEARTBEAT);
    }

    public long waitOf(int slot) {
        return registers.read(layout.record(slot) + SlotLayout.WAIT);
    }

    public void setWait(int slot, long wait) {
        registers.write(layout.record(slot) + SlotLayout.WAIT, wait);
    }

    void setHeartbeat(int slot, long beat) {
        registers.write(layout.record(slot) + SlotLayout.HEARTBEAT, beat);
    }

    @Nullable
    MemberRecord record(int slot, long incarnation) {
        return MemberRecord.read(registers, layout.record(slot), incarnation);
    }

    /** Takes the lowest free slot, which keeps pin scans short, and returns it or -1. */
    int claim(MemberRecord record) {
        for (int slot = 0; slot < layout.slots(); slot++) {
            if (occupant(slot) == FREE) {
                // First, so that no occupant is ever above the mark, where nobody would look for it.
                HighWaterMark.raise(registers, DomainLayout.SLOTS_USED, slot + 1);
                if (registers.compareAndSet(layout.occupant(slot), FREE, record.incarnation())) {
                    record.write(registers, layout.record(slot));
                    return slot;
                }
            }
        }
        return -1;
    }

    /** Frees the slot of a member that will take no further step, and tells whether this call did it. */
    public boolean vacate(int slot, long incarnation) {
        return registers.compareAndSet(layout.occupant(slot), incarnation, FREE);
    }
}
