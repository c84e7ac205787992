package dev.conclave.offheap.primitives.readwrite;

import static dev.conclave.offheap.format.TableLayout.PINS;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.NameTable;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The shared steps by which readers and a writer exclude each other. They are reads and writes only, and none waits. */
public final class ReadWriteProtocol {
    /*
     * A read-write lock is a main entry and up to eight stripes, which are entries too. Writers exclude each other by
     * the main entry's lock. A member reads by pinning its stripe. Members whose slots are neighbours have different
     * stripes, so no two readers write to one cache line.
     *
     *   reader: pin the stripe; see it live; see no present writer in the main entry; see that entry still named.
     *   writer: win the main entry's lock; write its own id there; find each stripe by name; see no present pin in any.
     *
     * Suppose that both got through. The reader's stripe keeps its name from the pin on, so a writer that wrote its id
     * after the pin has found the stripe and the pin. A writer that wrote it before has had the main entry pinned since,
     * and a name has one entry at a time. So that is the entry that the reader saw named, and it has read the id.
     *
     * A dead member's pin and id do not count, so a death needs no repair. What must be remembered is that a writer
     * died at work: it sets a mark before it is let in, which also keeps the entry, and clears it when it unlocks.
     * Nothing else outlasts the pins, so every other entry can be reclaimed, by any release.
     */

    /** As many as there are pins in a cache line. */
    static final int STRIPES = 8;

    /** What {@link #writer} returns if there is none. */
    static final long NOBODY = 0;

    /** What {@link #writer} returns if the entry has lost its name. */
    static final long STALE = -1;

    private final Registers registers;
    private final Roster roster;
    private final Pins pins;
    private final long me;
    private final int writerOffset;
    private final int markOffset;

    /** Creates the side of the member whose {@link MemberId} is {@code me}, or zero for one who only looks. */
    public ReadWriteProtocol(Registers registers, NameEntry layout, Roster roster, long me) {
        this.registers = registers;
        this.roster = roster;
        this.pins = new Pins(roster, MemberId.slot(me), MemberId.incarnation(me));
        this.me = me;
        this.writerOffset = layout.leaseToken(0);
        this.markOffset = layout.leaseExpiry(0);
    }

    int ownStripe() {
        return MemberId.slot(me) % STRIPES;
    }

    /**
     * Returns the present member that writes or waits for readers, {@link #NOBODY} or {@link #STALE}. A reader that
     * gets {@link #NOBODY} after it has pinned its stripe is in.
     */
    public long writer(Entry main) {
        long writer = registers.read(main.at() + writerOffset);
        if (!NameTable.isNamed(registers, main)) {
            return STALE;
        }
        return writer != NOBODY && roster.isPresent(MemberId.slot(writer), MemberId.incarnation(writer))
                ? writer
                : NOBODY;
    }

    /** A hint, which costs one read and may be about another name. */
    boolean mayHaveWriter(Entry main) {
        return registers.read(main.at() + writerOffset) != NOBODY;
    }

    /** The {@link Mark} of the writer that was last let in, unless it has unlocked. */
    public long mark(Entry main) {
        return registers.read(main.at() + markOffset);
    }

    /** Keeps new readers out. The caller holds the main entry's lock, here and below. */
    void announceWriter(Entry main) {
        registers.write(main.at() + writerOffset, me);
    }

    /** Returns a stripe that somebody has pinned, or null. A writer that gets null after announcing itself is in. */
    @Nullable
    Entry stripeWithReader(IntFunction<@Nullable Entry> findStripe) {
        // A joiner raises the number of slots before it pins, so one that this misses will see the writer.
        for (int stripe = Math.min(STRIPES, roster.slotsUsed()) - 1; stripe >= 0; stripe--) {
            Entry entry = findStripe.apply(stripe);
            if (entry != null && pins.nextPinned(registers, entry.at() + PINS, 0) >= 0) {
                return entry;
            }
        }
        return null;
    }

    /** Tells whether an earlier writer died at work. */
    boolean beginWriting(Entry main) {
        boolean died = mark(main) != Mark.NONE;
        registers.write(main.at() + markOffset, Mark.of(me));
        return died;
    }

    void endWriting(Entry main) {
        // A release write is enough: it only has to come before the write that lets readers in.
        registers.writeRelease(main.at() + markOffset, Mark.NONE);
    }

    /** Lets readers in again. */
    void withdrawWriter(Entry main) {
        // A release write is enough: a writer that seems to linger only makes readers wait.
        registers.writeRelease(main.at() + writerOffset, NOBODY);
    }
}
