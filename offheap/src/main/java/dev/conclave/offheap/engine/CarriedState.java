package dev.conclave.offheap.engine;

import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.Decision;
import dev.conclave.DomainStatus.HeldLease;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.HighWaterMark;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.place.Storage;
import dev.conclave.support.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * What deleted registers had granted beyond their members' lives. Writing it to other registers only ever takes away what
 * those could grant, so any number of members may do it, at any time.
 */
record CarriedState(DomainStatus status, List<Name> doneOnces, long highestToken) {
    /** What the new registers would grant again. */
    record Unwritten(List<HeldLease> leases, List<Name> doneOnces) {}

    /** Tells whether new registers could grant nothing a second time. The clock sees to their tokens. */
    boolean isEmpty() {
        return status.leases().isEmpty()
                && status.testAndSets().isEmpty()
                && status.decisions().isEmpty()
                && doneOnces.isEmpty();
    }

    /** Call it before joining, since a member reads the floor once. */
    void raiseTokenFloor(Storage storage) {
        HighWaterMark.raise(storage.registers(), DomainLayout.RESTART_FLOOR, highestToken);
    }

    /** Writes as much as there is room for. */
    Unwritten writeTo(Primitives primitives) {
        Unwritten unwritten = new Unwritten(new ArrayList<>(), new ArrayList<>());
        for (HeldLease lease : status.leases()) {
            if (!ifRoom(() -> primitives
                    .lease(lease.name())
                    .restore(lease.token(), lease.expires().toEpochMilli()))) {
                unwritten.leases().add(lease);
            }
        }
        for (Name name : doneOnces) {
            if (!ifRoom(() -> primitives.synchronizers().onces().restoreDone(name))) {
                unwritten.doneOnces().add(name);
            }
        }
        for (String name : status.testAndSets()) {
            ifRoom(() -> primitives.testAndSet(name).testAndSet());
        }
        for (Decision decision : status.decisions()) {
            ifRoom(() -> proposeAgain(primitives.consensus(decision.name(), decision.algorithm()), decision));
        }
        return unwritten;
    }

    private static boolean proposeAgain(Consensus consensus, Decision decision) {
        Object value = decision.value().orElse(null);
        return value instanceof Long number
                ? consensus.propose(number) == number
                : value instanceof String text && consensus.propose(text).equals(text);
    }

    /** A newcomer may have filled the domain, or have given a consensus object another type. */
    private static boolean ifRoom(BooleanSupplier write) {
        try {
            return write.getAsBoolean();
        } catch (ConclaveException e) {
            Log.warn("Cannot carry an object over to the new files", e);
            return false;
        }
    }
}
