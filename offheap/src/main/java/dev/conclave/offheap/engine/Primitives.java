package dev.conclave.offheap.engine;

import dev.conclave.Consensus;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.TestAndSet;
import dev.conclave.WinPath;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.CoarseClock;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Identity;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.names.RecentGates;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.primitives.agreement.DecisionsTable;
import dev.conclave.offheap.primitives.agreement.DecisionsTable.Keep;
import dev.conclave.offheap.primitives.agreement.NamedConsensus;
import dev.conclave.offheap.primitives.agreement.NamedTestAndSet;
import dev.conclave.offheap.primitives.election.Campaigns;
import dev.conclave.offheap.primitives.election.LeaderBoards;
import dev.conclave.offheap.primitives.election.NamedElection;
import dev.conclave.offheap.primitives.forget.DeadParts;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.lease.NamedLease;
import dev.conclave.offheap.primitives.lock.LockHolds;
import dev.conclave.offheap.primitives.lock.LockProtocol;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.LockTable;
import dev.conclave.offheap.primitives.lock.Locks;
import dev.conclave.offheap.primitives.lock.NameRetention;
import dev.conclave.offheap.primitives.lock.NamedLock;
import dev.conclave.offheap.primitives.lock.Turns;
import dev.conclave.offheap.primitives.lock.WaitingLine;
import dev.conclave.support.Observers;
import org.jspecify.annotations.Nullable;

/** Builds a member's tables and makes its handles. A new primitive is wired in here. */
final class Primitives {
    private final Storage storage;
    private final CasRegisters registers;
    private final NameEntry layout;
    private final Slots slots;
    private final DeadMembers deadMembers;
    private final Lifecycle lifecycle;
    private final Observers observers;
    private final int slot;
    private final long id;

    private final NameTable names;
    private final Gates<LockState> nameGates;
    private final Gates<Keep> decisionGates;
    private final RecentGates<LockState> recentLocks;
    private final LockTable lockTable;
    private final DecisionsTable decisions;
    private final LockProtocol protocol;
    private final Locks locks;
    private final Holds holds;
    private final LockHolds lockHolds;
    private final LeaderBoards boards;
    private final Campaigns campaigns;
    private final PinWatch pinWatch;
    private volatile @Nullable Synchronizers synchronizers;

    Primitives(
            DomainLabel domain,
            Storage storage,
            Slots slots,
            DeadMembers deadMembers,
            PeerWatch peers,
            CoarseClock clock,
            Lifecycle lifecycle,
            Observers observers,
            Identity me,
            Runnable afterLateUnlock) {
        this.storage = storage;
        this.registers = storage.registers();
        this.layout = storage.layout().nameEntry();
        this.slots = slots;
        this.deadMembers = deadMembers;
        this.lifecycle = lifecycle;
        this.observers = observers;
        this.slot = me.slot();
        this.id = me.id();

        Pins pins = new Pins(slots, me.slot(), me.incarnation());
        names = new NameTable(
                registers,
                storage.layout().names(),
                storage.seed(),
                slots,
                me.id(),
                new NameRetention(registers, layout, slots));
        nameGates = new Gates<>(names, registers, pins, deadMembers, lifecycle, LockState.Factory.INSTANCE);
        recentLocks = new RecentGates<>(names.size());
        lockTable = new LockTable(nameGates, storage, domain);
        WaitingLine line = new WaitingLine(slots, peers, me.id());
        Turns turns = new Turns(registers, slots, line, me.slot());
        protocol = new LockProtocol(registers, layout.lock(), names, slots, deadMembers, turns, clock, me);
        locks = new Locks(lockTable, protocol, turns, line, peers, lifecycle);
        holds = new Holds(domain, lifecycle, peers, afterLateUnlock);
        lockHolds = new LockHolds(holds, locks, lifecycle, observers);
        pinWatch = new PinWatch(registers, pins, slots, peers, deadMembers);
        boards = new LeaderBoards(registers, layout, slots);
        campaigns = new Campaigns(nameGates, locks, boards, slots, peers, deadMembers, lifecycle, me, observers);

        NameTable decisionNames =
                new NameTable(registers, storage.layout().decisions(), storage.seed(), slots, me.id(), Keep.ALL);
        decisionGates = new Gates<>(decisionNames, registers, pins, deadMembers, lifecycle, Keep.ALL);
        decisions = new DecisionsTable(decisionGates, storage, domain);
    }

    FencedLock lock(String name, Runnable afterLateUnlock) {
        return new NamedLock(
                name, recentLocks, nameGates, locks, protocol, lifecycle, observers, afterLateUnlock, lockHolds);
    }

    Synchronizers synchronizers() {
        Synchronizers made = synchronizers;
        return made != null ? made : makeSynchronizers();
    }

    private synchronized Synchronizers makeSynchronizers() {
        if (synchronizers == null) {
            synchronizers = Synchronizers.of(layout, names, locks, holds, pinWatch, lifecycle, observers, id);
        }
        return synchronizers;
    }

    DeadParts deadParts() {
        return new DeadParts(storage, nameGates, locks);
    }

    Election election(String name) {
        return new NamedElection(name, names, boards, slots, deadMembers, campaigns, lifecycle);
    }

    NamedLease lease(String name) {
        return new NamedLease(name, nameGates, locks, registers, layout, lifecycle);
    }

    TestAndSet testAndSet(String name) {
        return new NamedTestAndSet(name, nameGates, lockTable, registers, layout, slot, lifecycle);
    }

    Consensus consensus(String name, Consensus.Algorithm algorithm) {
        return new NamedConsensus(name, algorithm, decisions, slot, lifecycle);
    }

    Campaigns campaigns() {
        return campaigns;
    }

    long wins(WinPath path) {
        return lockTable.wins(path);
    }

    /** Does the background work that is due, and returns in how many nanoseconds there is more. */
    long step() {
        return campaigns.step();
    }

    /** Makes queued threads notice that the member has stopped. */
    void wakeQueues() {
        nameGates.wakeQueues();
        decisionGates.wakeQueues();
    }

    /** Tells holds of their loss, if the member has failed. */
    void reportLostHolds() {
        holds.reportLosses();
    }

    /** Stops leading, but lets nobody take over. Call it after the member has failed. */
    void abandonCandidacies() {
        campaigns.abandonAll();
    }

    void closeCandidacies() {
        campaigns.closeAll();
    }

    /** Tells whether any thread is at work in a table, or holds a lock. */
    boolean isBusy() {
        return nameGates.isBusy() || decisionGates.isBusy();
    }

    /** Tells whether user code holds a lock. */
    boolean hasHolder() {
        Synchronizers made = synchronizers;
        return lockTable.hasHolder() || (made != null && made.readWriteLocks().hasReader());
    }
}
