package dev.conclave.offheap.members;

import dev.conclave.ConclaveException;
import dev.conclave.DomainFullException;
import dev.conclave.core.argument.Setting;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.HighWaterMark;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Entrance;
import dev.conclave.offheap.place.Liveness;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.LongPredicate;

/** Gives a joiner its slot. */
public final class Admission {
    private final DomainLabel domain;
    private final CasRegisters registers;
    private final Slots slots;
    private final Liveness liveness;
    private final DeadMembers deadMembers;

    public Admission(
            DomainLabel domain, CasRegisters registers, Slots slots, Liveness liveness, DeadMembers deadMembers) {
        this.domain = domain;
        this.registers = registers;
        this.slots = slots;
        this.liveness = liveness;
        this.deadMembers = deadMembers;
    }

    /** Takes a slot for the joiner who stands at this entrance. */
    public Identity admit(Entrance entrance, long leaseNanos) throws IOException {
        entrance.refuseUsersOfOtherRegisters();
        if (!checkOccupants(entrance)) {
            // Seeds the tokens of a new file, and of one whose last writes were lost with the power.
            Instant now = Instant.now();
            HighWaterMark.raise(
                    registers,
                    DomainLayout.RESTART_FLOOR,
                    TimeUnit.SECONDS.toNanos(now.getEpochSecond()) + now.getNano());
        }
        deadMembers.tidy();
        entrance.sweep(new HasSlot(slots));

        MemberRecord record = entrance.describeJoiner(leaseNanos);
        int slot = slots.claim(record);
        if (slot < 0) {
            throw new DomainFullException(
                    Setting.MEMBERS.key(),
                    "Cannot open " + domain + ": it is full, with " + slots.slotsUsed()
                            + " members. Close one of them, or raise the setting \"members\". " + domain.howToResize());
        }
        return new Identity(MemberId.of(slot, record.incarnation()), record.toMember(slot));
    }

    /** Evicts the dead, throws what the entrance has against the others, and tells whether anybody is certainly a member. */
    private boolean checkOccupants(Entrance entrance) throws IOException {
        boolean inhabited = false;
        for (int slot = 0; slot < slots.slotsUsed(); slot++) {
            long incarnation = slots.occupant(slot);
            if (incarnation == Slots.FREE) {
                continue;
            }
            MemberRecord record = slots.record(slot, incarnation);
            Liveness.Verdict verdict = liveness.judge(slot, incarnation);
            if (verdict == Liveness.Verdict.DEAD) {
                deadMembers.evict(slot, incarnation);
                continue;
            }
            ConclaveException objection = entrance.objectionTo(record, verdict);
            // A member frees its slot before it ends its signs of life, so look again before blaming it.
            if (objection != null && slots.isPresent(slot, incarnation)) {
                throw objection;
            }
            inhabited |= record != null && objection == null;
        }
        return inhabited;
    }

    /** Not a lambda, whose linking would slow a JVM's first open. */
    private record HasSlot(Slots slots) implements LongPredicate {
        @Override
        public boolean test(long incarnation) {
            for (int slot = 0; slot < slots.slotsUsed(); slot++) {
                if (slots.isPresent(slot, incarnation)) {
                    return true;
                }
            }
            return false;
        }
    }
}
