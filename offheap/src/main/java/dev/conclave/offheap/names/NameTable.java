package dev.conclave.offheap.names;

import static dev.conclave.offheap.format.TableLayout.GENERATION;
import static dev.conclave.offheap.format.TableLayout.PINS;
import static dev.conclave.offheap.format.TableLayout.STATE;
import static dev.conclave.offheap.format.TableLayout.TOKEN;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.HighWaterMark;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.TableLayout;
import org.jspecify.annotations.Nullable;

/** One member's side of the protocol that gives names their entries. No step waits for a peer, who may be frozen. */
public final class NameTable {
    /*
     * A name never has two live entries: see NameIndex.defeatRivals.
     *
     * An entry is never taken from a user. A user pins, then checks that the entry is LIVE in the generation it knows.
     * A reclaimer marks, then scans the pins, then claims only if its own mark still stands. A user who finds a mark
     * removes it. So either the reclaimer sees the pin, or the user sees the mark and one of the two compare-and-swaps
     * fails.
     *
     * Tokens never go back. A reclaimer raises the floor to the entry's token before the name is let go, and an
     * inserter reads the floor after it has seen that no other entry has the name.
     *
     * A member that dies leaves a CLAIMED or TENTATIVE entry, which anybody may claim, or a mark, which anybody may
     * remove.
     */

    /** What the owner of a table knows about the rest of its entries. */
    public interface Retention {
        /** Tells whether the live entry at this register must stay although nobody has pinned it. */
        boolean isNeeded(int entry);
    }

    /** Where a new name may go, and how its entry is made ready. */
    public interface Placement {
        /** The first entry that will do. */
        int from();

        /** One more than the last. */
        int to();

        void prepare(Entry entry);
    }

    /** After this many busy entries, the member's own latest one is a better bet than the next. */
    private static final int TRIES_BEFORE_LATEST = 3;

    /** One in so many names that were used only once is kept all the same, so that a name which recurs settles. */
    private static final int KEEP_ONE_IN = 32;

    private final CasRegisters registers;
    private final TableLayout table;
    private final NameIndex index;
    private final Roster roster;
    private final Pins pins;
    private final long me;
    private final Retention retention;
    private int latest = -1;

    /** The token that {@link #latest} had when it was given its name. */
    private long latestToken;

    private int oneOffs;

    /** Creates the side of the member whose {@link MemberId} is {@code me}. */
    public NameTable(
            CasRegisters registers, TableLayout table, long seed, Roster roster, long me, Retention retention) {
        this.registers = registers;
        this.table = table;
        this.index = new NameIndex(registers, table, seed);
        this.roster = roster;
        this.pins = new Pins(roster, MemberId.slot(me), MemberId.incarnation(me));
        this.me = me;
        this.retention = retention;
    }

    /** Returns the entry with this number if it has a name now. Follow reads of it with {@link #isNamed}. */
    public static @Nullable Entry named(Registers registers, TableLayout table, int index) {
        int at = table.entry(index);
        long generation = registers.read(at + GENERATION);
        return State.isNamed(registers.read(at + STATE)) ? new Entry(index, at, generation) : null;
    }

    /** Tells whether an entry still has the name that it had, which vouches for all that was read from it since. */
    public static boolean isNamed(Registers registers, Entry entry) {
        return State.isNamed(registers.read(entry.at() + STATE)) && isOfGeneration(registers, entry);
    }

    private static boolean isOfGeneration(Registers registers, Entry entry) {
        return registers.read(entry.at() + GENERATION) == entry.generation();
    }

    public boolean isNamed(Entry entry) {
        return isNamed(registers, entry);
    }

    public int size() {
        return table.entries();
    }

    public @Nullable Entry find(Name name) {
        return index.find(name);
    }

    /** The check after pinning: if it passes, the entry keeps its name for as long as the pin stays. */
    public boolean isLive(Entry entry) {
        return registers.read(entry.at() + STATE) == State.LIVE && isOfGeneration(registers, entry);
    }

    /** Objects to a reclaimer's mark, if there is one, and tells whether the entry still has its name. */
    public boolean revive(Entry entry) {
        while (true) {
            long state = registers.read(entry.at() + STATE);
            if (!State.isNamed(state) || !isOfGeneration(registers, entry)) {
                return false;
            }
            if (state == State.LIVE) {
                return true;
            }
            registers.compareAndSet(entry.at() + STATE, state, State.LIVE);
        }
    }

    /** Takes the name from an entry that the caller has pinned and validated, and tells whether this call did it. */
    public boolean retire(Entry entry) {
        while (revive(entry)) {
            if (registers.compareAndSet(entry.at() + STATE, State.LIVE, State.of(State.FREE, entry.generation()))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns the entry that has this name, after giving it one if need be, or null if there is no room. A member's
     * threads must take turns at this.
     */
    public @Nullable Entry findOrInsert(Name name, Placement placement) {
        while (true) {
            Entry existing = index.find(name);
            if (existing != null) {
                return existing;
            }
            int claimed = claimAny(placement.from(), placement.to());
            if (claimed < 0) {
                return index.find(name);
            }
            int at = table.entry(claimed);
            Entry entry = new Entry(claimed, at, registers.read(at + GENERATION) + 1);
            registers.write(at + GENERATION, entry.generation());
            name.writeTo(registers, at);
            placement.prepare(entry);
            registers.write(at + STATE, State.of(State.TENTATIVE, me));
            boolean published = index.publish(name, entry);
            if (published && index.defeatRivals(name, entry) && commit(entry)) {
                return entry;
            }
            registers.write(at + STATE, State.of(State.FREE, entry.generation()));
            if (!published) {
                return index.find(name);
            }
        }
    }

    /** Tells whether no entry that would do is on its way to a name, or free for one. */
    boolean isSettled(Placement placement) {
        for (int candidate = placement.from(); candidate < placement.to(); candidate++) {
            int at = table.entry(candidate);
            long state = registers.read(at + STATE);
            if (State.status(state) == State.FREE ? !isPinned(at) : !State.isNamed(state)) {
                return false;
            }
        }
        return true;
    }

    private boolean commit(Entry entry) {
        // A release write is enough: the compare-and-swap publishes it.
        latestToken = registers.read(table.tokenFloor());
        registers.writeRelease(entry.at() + TOKEN, latestToken);
        return registers.compareAndSet(entry.at() + STATE, State.of(State.TENTATIVE, me), State.LIVE);
    }

    /** Goes round the table from where anybody last stopped, so that the names that go are the oldest idle ones. */
    private int claimAny(int from, int to) {
        long hand = registers.read(table.hand());
        if (isOneOff(from, to) && claim(latest)) {
            return latest;
        }
        for (int tried = 0; tried < to - from; tried++) {
            int candidate = from + Math.floorMod(hand + tried, to - from);
            if (claim(candidate)) {
                latest = candidate;
            } else if (tried != TRIES_BEFORE_LATEST || latest < from || latest >= to || !claim(latest)) {
                continue;
            }
            // A release write is enough: the hand is only a hint.
            registers.writeRelease(table.hand(), hand + tried + 1);
            return latest;
        }
        return -1;
    }

    /**
     * Tells whether this member's latest name was locked just once. Reusing its entry keeps a stream of such names within
     * the processor's cache, and from pushing out the names that recur.
     */
    private boolean isOneOff(int from, int to) {
        return latest >= from
                && latest < to
                && registers.read(table.entry(latest) + TOKEN) == latestToken + 1
                && ++oneOffs % KEEP_ONE_IN != 0;
    }

    private boolean claim(int candidate) {
        int at = table.entry(candidate);
        long state = registers.read(at + STATE);
        if (State.isNamed(state)) {
            return !isInUse(at) && reclaim(at, state);
        }
        long detail = State.detail(state);
        boolean unowned = State.status(state) == State.FREE
                ? !isPinned(at)
                : detail == me || !roster.isPresent(MemberId.slot(detail), MemberId.incarnation(detail));
        return unowned && registers.compareAndSet(at + STATE, state, State.of(State.CLAIMED, me));
    }

    private boolean reclaim(int at, long state) {
        long mark = State.of(State.MARKED, me);
        if (!registers.compareAndSet(at + STATE, state, mark)) {
            return false;
        }
        if (isInUse(at)) {
            registers.compareAndSet(at + STATE, mark, State.LIVE);
            return false;
        }
        HighWaterMark.raise(registers, table.tokenFloor(), registers.read(at + TOKEN));
        return registers.compareAndSet(at + STATE, mark, State.of(State.CLAIMED, me));
    }

    /** Pins first: a user makes its entry needed while pinned, so one of the two shows. */
    private boolean isInUse(int at) {
        return isPinned(at) || retention.isNeeded(at);
    }

    private boolean isPinned(int at) {
        return pins.nextPinned(registers, at + PINS, 0) >= 0;
    }
}
