package dev.conclave.offheap.primitives.election;

import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.NameEntry;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The registers of one election.
 *
 * <p>The leader register holds a slot and the low bits of a term, and only the holder of the election's lock writes it.
 * It counts only while that slot's candidate is present and its own <em>standing</em> is the whole term. A leader
 * resigns in its standing, since a late write to the leader register could erase its successor.
 *
 * <p>A standing is zero until its candidate leads, then the term, then minus the term. So among followers, the higher
 * standing has waited longer.
 */
public final class LeaderBoard {
    /** A leadership, as the registers show it. */
    public record Reign(int slot, long incarnation, long term, long sinceMillis) {}

    private final Registers registers;
    private final NameEntry layout;
    private final Roster roster;
    private final int entry;

    public LeaderBoard(Registers registers, NameEntry layout, Roster roster, int entry) {
        this.registers = registers;
        this.layout = layout;
        this.roster = roster;
        this.entry = entry;
    }

    /** Returns null during a vacancy. */
    public @Nullable Reign reign() {
        while (true) {
            long leader = registers.read(leaderRegister());
            int slot = MemberId.slot(leader);
            if (leader == 0 || slot >= roster.slotsUsed()) {
                return null;
            }
            long incarnation = registers.read(layout.candidate(entry, slot));
            long term = registers.read(layout.standing(entry, slot));
            long since = registers.read(layout.leaderSince(entry));
            boolean stands = term > 0 && leaderValue(slot, term) == leader && roster.isPresent(slot, incarnation);
            if (registers.read(leaderRegister()) == leader) {
                return stands ? new Reign(slot, incarnation, term, since) : null;
            }
        }
    }

    /** Tells whether the leader register holds this {@link #leaderValue}. */
    boolean shows(long leaderValue) {
        return registers.read(leaderRegister()) == leaderValue;
    }

    private int leaderRegister() {
        return layout.leader(entry);
    }

    /** Never zero. */
    static long leaderValue(int slot, long term) {
        return Long.MIN_VALUE | term << MemberId.SLOT_BITS | slot;
    }

    /** The standing first: a dead predecessor's term must never appear under the new incarnation. */
    void enrol(int slot, long incarnation) {
        registers.write(layout.standing(entry, slot), 0);
        registers.write(layout.candidate(entry, slot), incarnation);
    }

    /** The caller holds the election's lock, whose token is the term. */
    void proclaim(int slot, long term, long nowMillis) {
        registers.write(layout.standing(entry, slot), term);
        registers.write(layout.leaderSince(entry), nowMillis);
        registers.write(leaderRegister(), leaderValue(slot, term));
    }

    void resign(int slot, long term) {
        registers.write(layout.standing(entry, slot), -term);
    }

    void withdraw(int slot) {
        registers.write(layout.candidate(entry, slot), 0);
    }

    /**
     * Adds the two followers that are just ahead of {@code slot}'s, and returns how many are ahead in all. Among equals, the
     * lower slot counts as ahead here.
     */
    int addTwoAhead(int slot, BitSet into) {
        int ahead = 0;
        int nearest = -1;
        int second = -1;
        for (int other = roster.slotsUsed() - 1; other >= 0; other--) {
            if (roster.isPresent(other, registers.read(layout.candidate(entry, other)))
                    && standing(other) <= 0
                    && precedes(other, slot)) {
                ahead++;
                if (nearest < 0 || precedes(nearest, other)) {
                    second = nearest;
                    nearest = other;
                } else if (second < 0 || precedes(second, other)) {
                    second = other;
                }
            }
        }
        if (nearest >= 0) {
            into.set(nearest);
        }
        if (second >= 0) {
            into.set(second);
        }
        return ahead;
    }

    private boolean precedes(int slot, int other) {
        long first = standing(slot);
        long later = standing(other);
        return first > later || (first == later && slot < other);
    }

    private long standing(int slot) {
        return registers.read(layout.standing(entry, slot));
    }

    /** Returns the lowest slot from {@code from} on whose candidate has waited longer than {@code slot}'s, or -1. */
    int nextAheadOf(int slot, int from) {
        long mine = registers.read(layout.standing(entry, slot));
        for (int other = from; other < roster.slotsUsed(); other++) {
            if (roster.isPresent(other, registers.read(layout.candidate(entry, other)))) {
                long theirs = registers.read(layout.standing(entry, other));
                if (theirs <= 0 && theirs > mine) {
                    return other;
                }
            }
        }
        return -1;
    }
}
