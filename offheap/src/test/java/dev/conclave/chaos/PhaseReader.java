package dev.conclave.chaos;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.testing.Sandbox;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntPredicate;

/** Tells which phases a worker is in, from its state and the register file. It counts faults, and judges nothing. */
record PhaseReader(RegisterFile file, Registers registers, DomainLayout layout, Witness witness)
        implements Roster, Closeable {
    /** Above these bits, an entry's state names the member that has marked or claimed it. */
    private static final int STATUS_BITS = 3;

    static PhaseReader open(Path directory, Witness witness) throws IOException {
        RegisterFile file = RegisterFile.openReadOnly(DomainPaths.of(Sandbox.DOMAIN, directory));
        return new PhaseReader(file, file.registers(), file.layout(), witness);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    boolean isIn(Phase phase, WorkerState worker) {
        long member = worker.member().get();
        return switch (phase) {
            case ACQUIRING, HOLDING, RELEASING -> worker.lockers().stream().anyMatch(thread -> thread.isIn(phase));
            case LEASING, PROPOSING, SETTING, RETIRING -> worker.other().isIn(phase);
            case WITH_A_HOLD, READING, WRITING, WITH_A_PERMIT, RUNNING_ONCE ->
                worker.sharer().isIn(phase);
            case RECOVERING -> anyEntry(member, at -> hasDeadOwner(at) && isPinned(at, member) && is(Kind.LOCK, at));
            case RECLAIMING -> anyEntry(member, at -> registers.read(at + TableLayout.STATE) >>> STATUS_BITS == member);
            case ELECTING -> anyEntry(member, at -> isPinned(at, member) && is(Kind.ELECTION, at));
            case LEADING -> witness.leads(worker.worker());
            case REJOINING -> worker.rejoining().get() != 0;
        };
    }

    private boolean anyEntry(long member, IntPredicate test) {
        for (int entry = 0; member != 0 && entry < layout.names().entries(); entry++) {
            if (test.test(layout.names().entry(entry))) {
                return true;
            }
        }
        return false;
    }

    private boolean is(Kind kind, int entry) {
        return Name.kindAt(registers, entry) == kind;
    }

    /** The second read rules out an owner that unlocked and left in between. */
    private boolean hasDeadOwner(int entry) {
        long owner = registers.read(entry + NameEntry.OWNER);
        return owner != 0
                && !isPresent(MemberId.slot(owner), MemberId.incarnation(owner))
                && registers.read(entry + NameEntry.OWNER) == owner;
    }

    private boolean isPinned(int entry, long member) {
        int slot = MemberId.slot(member);
        return isPresent(slot, MemberId.incarnation(member))
                && new Pins(this, slot, MemberId.incarnation(member))
                                .nextPinned(registers, entry + TableLayout.PINS, slot)
                        == slot;
    }

    @Override
    public int slotsUsed() {
        return (int) registers.read(DomainLayout.SLOTS_USED);
    }

    @Override
    public boolean isPresent(int slot, long incarnation) {
        return registers.read(layout.slots().occupant(slot)) == incarnation;
    }
}
