package dev.conclave.offheap.primitives.once;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.NameTable;

/** The shared steps of run-once. They are reads and writes only, and none waits. */
public record OnceProtocol(Registers registers, NameEntry layout, long me) {
    /*
     * The entry's lock lets one caller at a time read and change one register, which holds no mark, a runner's mark, or
     * the anonymous mark for "done". A runner sets its mark before its task begins, and replaces it before it unlocks.
     * So a caller that has the lock and finds a runner's mark follows a death, and one that finds "done" runs nothing.
     * A runner that dies after its task but before that last write counts as dead, and its task runs again.
     *
     * Either mark keeps the entry from being reclaimed. Without one there is nothing to remember.
     */

    /** The mark of a task that has succeeded. */
    public static final long DONE = Mark.ANONYMOUS;

    public long mark(Entry entry) {
        return registers.read(layout.leaseExpiry(entry.at()));
    }

    /** It needs no lock. An entry that has lost its name meanwhile had no mark at that time. */
    boolean isDone(Entry entry) {
        return mark(entry) == DONE && NameTable.isNamed(registers, entry);
    }

    /** Returns the mark so far. Unless that is {@link #DONE} the caller, who holds the lock, is now the runner. */
    long begin(Entry entry) {
        long before = mark(entry);
        if (before != DONE) {
            setMark(entry, Mark.of(me));
        }
        return before;
    }

    /** A task that threw has repaired nothing, so an earlier death stays on record. */
    void end(Entry entry, long before, boolean succeeded) {
        setMark(entry, succeeded ? DONE : before);
    }

    /** Tells whether it was done. The caller holds the lock. */
    boolean reset(Entry entry) {
        boolean done = mark(entry) == DONE;
        setMark(entry, Mark.NONE);
        return done;
    }

    private void setMark(Entry entry, long mark) {
        registers.write(layout.leaseExpiry(entry.at()), mark);
    }
}
