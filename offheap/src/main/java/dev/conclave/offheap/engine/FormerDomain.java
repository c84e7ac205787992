package dev.conclave.offheap.engine;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.place.Liveness;
import dev.conclave.offheap.place.Place;
import dev.conclave.offheap.primitives.once.Onces;
import dev.conclave.offheap.primitives.status.StatusReader;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The registers that a failed member used. Its mapping still shows them, whatever became of their file. */
final class FormerDomain {
    private final Place place;
    private final Lifecycle lifecycle;
    private final Slots slots;

    FormerDomain(Place place, Lifecycle lifecycle) {
        this.place = place;
        this.lifecycle = lifecycle;
        this.slots =
                new Slots(place.storage().registers(), place.storage().layout().slots());
    }

    /** Tells whether a joiner would open these very registers, and so see for itself who holds what. */
    boolean isInPlace() throws IOException {
        return place.presence().areRegistersInPlace() && isReadable();
    }

    boolean isOpenedBy(Place other) throws IOException {
        return isInPlace() && other.storage().seed() == place.storage().seed();
    }

    /** Finds a member that is not proved to have let go or died. Meanwhile the old members file shows us. */
    @Nullable
    Obstacle remainingMember() throws IOException {
        place.presence().keepJoinersOut();
        if (!isReadable()) {
            return Obstacle.LOST_REGISTERS;
        }
        for (int slot = 0; slot < slots.slotsUsed(); slot++) {
            long incarnation = slots.occupant(slot);
            if (incarnation != Slots.FREE && place.liveness().judge(slot, incarnation) != Liveness.Verdict.DEAD) {
                return new Obstacle(slots.describe(MemberId.of(slot, incarnation))
                        + " has not let go of the old files, and is not proved to have ended");
            }
        }
        return place.presence().seesOtherUser() ? new Obstacle("a joiner has the old files open") : null;
    }

    /** Undoes {@link #remainingMember}, for registers that are back in place. */
    void letJoinersIn() throws IOException {
        place.presence().endSignsOfLife();
    }

    private boolean isReadable() throws IOException {
        return !lifecycle.areRegistersLost() && place.presence().areRegistersWhole();
    }

    /** It is complete only once no member remains. */
    CarriedState readState() {
        DomainLayout layout = place.storage().layout();
        Registers registers = place.storage().registers();
        long highestToken = Math.max(
                registers.read(DomainLayout.RESTART_FLOOR),
                registers.read(layout.names().tokenFloor()));
        for (int i = 0; i < layout.names().entries(); i++) {
            highestToken = Math.max(highestToken, registers.read(layout.names().entry(i) + TableLayout.TOKEN));
        }
        return new CarriedState(
                StatusReader.read(place.label(), place.storage(), place.liveness()),
                Onces.doneIn(place.storage()),
                highestToken);
    }
}
