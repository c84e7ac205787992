package dev.conclave.offheap.primitives.lock;

import static dev.conclave.offheap.format.NameEntry.HINT;
import static dev.conclave.offheap.format.NameEntry.LOCK;
import static dev.conclave.offheap.format.NameEntry.OWNER;
import static dev.conclave.offheap.format.NameEntry.SINCE;
import static dev.conclave.offheap.format.TableLayout.PINS;
import static dev.conclave.offheap.format.TableLayout.TOKEN;

import dev.conclave.core.election.Outcome;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.ReusableLock;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.members.CoarseClock;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Identity;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The shared steps of acquiring and releasing an entry's lock. They are reads and writes only, and none waits. The
 * caller must have taken the entry's gate.
 */
public final class LockProtocol {
    /** Bounds a try that keeps meeting other contenders but no holder. */
    private static final int MAX_COLLISIONS = 12;

    private final Slots slots;
    private final DeadMembers deadMembers;
    private final CoarseClock clock;
    private final Registers registers;
    private final ReusableLock lock;
    private final NameTable table;
    private final Pins pins;
    private final PeerWatch peers;
    private final long me;
    private final long restartFloor;

    public LockProtocol(
            Registers registers,
            ReusableLock lock,
            NameTable table,
            Slots slots,
            DeadMembers deadMembers,
            PeerWatch peers,
            CoarseClock clock,
            Identity me) {
        this.registers = registers;
        this.lock = lock;
        this.table = table;
        this.slots = slots;
        this.deadMembers = deadMembers;
        this.peers = peers;
        this.clock = clock;
        this.pins = new Pins(slots, me.slot(), me.incarnation());
        this.me = me.id();
        this.restartFloor = registers.read(DomainLayout.RESTART_FLOOR);
    }

    /** Enters the current round once. It also fails if the entry is no longer the gate's. */
    boolean attempt(Gate<LockState> gate) {
        if (gate.isReplaced()) {
            return false;
        }
        int at = gate.entry().at();
        int bank = lock.pinCurrent(registers, at + LOCK, pins);
        if (bank == ReusableLock.NO_BANK) {
            return false;
        }
        Outcome outcome = Outcome.LOST;
        try {
            if (table.isLive(gate.entry())) {
                outcome = lock.contend(registers, at + LOCK, pins, bank, ThreadCoin.INSTANCE);
            }
        } finally {
            // This also covers an error in mid-election, which then looks like a crash and is recovered as one.
            if (outcome == Outcome.LOST) {
                pins.unpin(registers, at + PINS);
            }
        }
        if (outcome == Outcome.LOST) {
            return false;
        }
        LockState hold = gate.local();
        hold.bank = bank;
        hold.setOutcome(outcome);
        hold.token = Math.max(registers.read(at + TOKEN), restartFloor) + 1;
        hold.previousHolderDied = registers.read(at + OWNER) != 0;
        // Release writes are enough: the next holder reads them after our release or our death, and either comes later.
        registers.writeRelease(at + TOKEN, hold.token);
        registers.writeRelease(at + SINCE, clock.millis());
        registers.writeRelease(at + OWNER, me);
        return true;
    }

    /**
     * Acquires unless a live member holds the lock or keeps contending for it, or the entry is no longer the gate's.
     */
    boolean tryNow(Gate<LockState> gate) {
        Entry entry = gate.entry();
        for (int collisions = 0; collisions < MAX_COLLISIONS && isCurrent(gate); collisions++) {
            if (looksAvailable(entry) && attempt(gate)) {
                return true;
            }
            if (!evictDeadContenders(entry)) {
                if (slots.isPresent(owner(entry))) {
                    return false;
                }
                // Two members that recover a round at once can each see the other and back off.
                for (int i = ThreadLocalRandom.current().nextInt(8 << (collisions / 2)); i > 0; i--) {
                    Thread.onSpinWait();
                }
            }
        }
        return false;
    }

    void release(Gate<LockState> gate) {

        int at = gate.entry().at();
        // A release write is enough: it only has to come before the writes that pass the lock on.
        registers.writeRelease(at + OWNER, 0);
        lock.release(registers, at + LOCK, pins, gate.local().bank);
        long hint = registers.read(at + HINT);
        if (Hint.namesWaiter(hint)) {
            attendTo(hint, at);
        }
    }

    private void attendTo(long hint, int entry) {
        if (Hint.slot(hint) == pins.slot() || Hint.isOrphaned(hint, slots)) {
            // No thread of this member waits while another has the gate, so a dead member left this behind.
            registers.write(entry + HINT, Hint.NONE);
        } else if (Hint.isDozing(hint)) {
            peers.announce();
        }
    }

    /** Tells whether the gate's entry still has its name. */
    boolean isCurrent(Gate<LockState> gate) {
        return !gate.isReplaced() && hasName(gate.entry());
    }

    boolean hasName(Entry entry) {
        return table.revive(entry);
    }

    boolean isLive(Entry entry) {
        return table.isLive(entry);
    }

    boolean looksAvailable(Entry entry) {
        return lock.looksAvailable(registers, entry.at() + LOCK, pins);
    }

    boolean hasWaiter(Entry entry) {
        return Hint.namesWaiter(registers.read(entry.at() + HINT));
    }

    long token(Entry entry) {
        return registers.read(entry.at() + TOKEN);
    }

    /** Says who holds a lock, for a message. */
    String describeHolder(Name name) {
        Entry entry = table.find(name);
        long owner = entry == null ? 0 : owner(entry);
        return owner == 0 ? "free" : "held by " + slots.describe(owner);
    }

    Turn turnOf(Gate<LockState> gate, long ticket, long now) {
        return new Turn(registers, slots, pins.slot(), gate, ticket, now);
    }

    private long owner(Entry entry) {
        return registers.read(entry.at() + OWNER);
    }

    /** Has the agent thread look after all members that could be in a waiter's way. */
    void watchContenders(Entry entry) {
        for (int slot = nextContender(entry, 0); slot >= 0; slot = nextContender(entry, slot + 1)) {
            peers.watch(slot);
        }
    }

    /** Probes those in a waiter's way, and tells whether any was dead. */
    boolean evictDeadContenders(Entry entry) {
        boolean evicted = false;
        for (int slot = nextContender(entry, 0); slot >= 0; slot = nextContender(entry, slot + 1)) {
            evicted |= deadMembers.evictIfDead(slot, slots.occupant(slot));
        }
        return evicted;
    }

    private int nextContender(Entry entry, int from) {
        return pins.nextPinned(registers, entry.at() + PINS, from);
    }
}
