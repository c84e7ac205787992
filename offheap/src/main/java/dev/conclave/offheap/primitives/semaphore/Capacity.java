package dev.conclave.offheap.primitives.semaphore;

import static dev.conclave.offheap.format.TableLayout.PINS;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.SharedPins;

/** How the users of a semaphore agree on its number of permits. The steps are reads and writes only, and none waits. */
public final class Capacity {
    /*
     * Each permit is a lock of its own, so an index has one holder. At most n permits are out, then, if all who hold one
     * at the same time have named the same n. For that, a member keeps the semaphore's main entry pinned while it holds
     * or awaits a permit, and the entry holds the number.
     *
     *   user:    pin the entry; see it live; see its own n there.
     *   changer: win the entry's lock; write minus the old number; see no present user's pin; write the new number.
     *
     * A user that saw the old number pinned before the changer's first write, so the changer sees it, and puts the old
     * number back. One that pins later sees a negative number or the new one. Nor is a pinned entry reclaimed. So the
     * number stays what it is for as long as anybody who has seen it is pinned.
     *
     * A changer that dies leaves a negative number. It still says what the users have agreed on, and whoever comes next
     * changes it in the same way.
     */

    /** No slot has this number, so no pin is skipped as one's own. */
    private static final int NO_SLOT = -1;

    private final Registers registers;
    private final NameEntry layout;
    private final Pins anybody;

    public Capacity(Registers registers, NameEntry layout, Roster roster) {
        this.registers = registers;
        this.layout = layout;
        this.anybody = new Pins(roster, NO_SLOT, 0);
    }

    /** The user's check, after pinning. */
    boolean is(Entry main, int permits) {
        return read(main) == permits;
    }

    /** The check of one who shares the pin of a user that has passed {@link #is}. */
    boolean wasAgreedAs(Entry main, int permits) {
        return Math.abs(read(main)) == permits;
    }

    /** Returns the number that present users go by, or zero if there are none or it has just changed. */
    public int inUse(Entry main) {
        long permits = Math.abs(read(main));
        return hasUser(main) && Math.abs(read(main)) == permits && NameTable.isNamed(registers, main)
                ? (int) permits
                : 0;
    }

    /** Sets the number, unless somebody goes by another. The caller holds the entry's lock. */
    void change(Entry main, int permits) {
        long old = Math.abs(read(main));
        registers.write(layout.leaseToken(main.at()), -old);
        registers.write(layout.leaseToken(main.at()), hasUser(main) ? old : permits);
    }

    private boolean hasUser(Entry main) {
        return anybody.isPinnedByOther(registers, main.at() + PINS, SharedPins.TARGET);
    }

    private long read(Entry main) {
        return registers.read(layout.leaseToken(main.at()));
    }
}
