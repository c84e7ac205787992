package dev.conclave.core.election;

import dev.conclave.core.argument.Range;
import dev.conclave.core.election.Splitter.Direction;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * Theorem 3 of Giakkoupis, Helmi, Higham and Woelfel, as a test-and-set object.
 *
 * <pre>
 *   level 1    [ splitter | duel ]             the fast path
 *   level 2..K [ group | splitter | duel ]     the chain
 *   fallback   [ Algorithm 1, wait-free ]
 * </pre>
 *
 * A caller descends until it loses or wins a splitter or the fallback. Then it climbs back through the duels, each
 * between the winner of that level's splitter (side 0) and the one survivor from below (side 1).
 *
 * <p>Departures from the paper:
 *
 * <ul>
 *   <li>Level 1 has no group election, since electing everyone is a valid one. Its splitter's Y, read first, doubles as
 *       the {@linkplain Doorway door}.
 *   <li>The fallback lets one caller through, so it needs neither a splitter nor a duel of its own. K counts the levels
 *       ahead of it, and is a small setting: the paper's log² n would take more than n registers at real sizes.
 * </ul>
 */
final class CombinedElection implements TestAndSet {
    private static final int FAST_PATH_SIZE = Splitter.SIZE + Duel.SIZE;

    private final int n;
    private final int levels;
    private final GroupElection group;
    private final int levelSize;
    private final LeaderElection fallback;

    CombinedElection(int n, int levels, LeaderElection fallback) {
        if (levels < 1) {
            throw new IllegalArgumentException("chainLength must be at least 1, but is " + levels);
        }
        this.n = n;
        this.levels = levels;
        this.group = new GroupElection(n);
        this.levelSize = group.size() + Splitter.SIZE + Duel.SIZE;
        this.fallback = fallback;
    }

    @Override
    public int size() {
        return startOf(levels + 1) + fallback.size();
    }

    @Override
    public Outcome testAndSet(Registers registers, int at, int id, Coin coin) {
        Range.check("The id", id, n);
        if (isSet(registers, at)) {
            return Outcome.LOST;
        }
        Direction direction = Splitter.split(registers, at, id);
        if (direction == Direction.WIN) {
            return Duel.fight(registers, at + Splitter.SIZE, 0, coin) ? Outcome.FAST : Outcome.LOST;
        }
        return direction == Direction.LOSE ? Outcome.LOST : descend(registers, at, id, coin);
    }

    private Outcome descend(Registers registers, int at, int id, Coin coin) {
        for (int level = 2; level <= levels; level++) {
            if (!group.elect(registers, at + startOf(level), coin)) {
                return Outcome.LOST;
            }
            Direction direction = Splitter.split(registers, at + startOf(level) + group.size(), id);
            if (direction == Direction.LOSE) {
                return Outcome.LOST;
            }
            if (direction == Direction.WIN) {
                boolean won =
                        Duel.fight(registers, at + duelOf(level), 0, coin) && climb(registers, at, level - 1, coin);
                return won ? Outcome.CHAIN : Outcome.LOST;
            }
        }
        boolean won =
                fallback.elect(registers, at + startOf(levels + 1), id, coin) && climb(registers, at, levels, coin);
        return won ? Outcome.FALLBACK : Outcome.LOST;
    }

    private boolean climb(Registers registers, int at, int from, Coin coin) {
        for (int level = from; level >= 1; level--) {
            if (!Duel.fight(registers, at + duelOf(level), 1, coin)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean isSet(Registers registers, int at) {
        return Splitter.isClosed(registers, at);
    }

    /**
     * Callers enter the levels in order, and a level's first register is the first that they write. Clearing backwards
     * keeps both facts true, so whoever comes after a crash can still tell how far the dirt reaches.
     */
    @Override
    public void clear(Registers registers, int at) {
        int deepest = 1;
        while (deepest < levels && group.wasEntered(registers, at + startOf(deepest + 1))) {
            deepest++;
        }
        if (deepest == levels) {
            fallback.clear(registers, at + startOf(levels + 1));
        }
        for (int i = startOf(deepest + 1) - 1; i >= FAST_PATH_SIZE; i--) {
            registers.writeRelease(at + i, 0);
        }
        // Apart from the loop above because its constant bounds let the compiler unroll the common case.
        for (int i = FAST_PATH_SIZE - 1; i >= 0; i--) {
            registers.writeRelease(at + i, 0);
        }
    }

    /** Where a level after the first begins. The fallback counts as level K + 1. */
    private int startOf(int level) {
        return FAST_PATH_SIZE + (level - 2) * levelSize;
    }

    private int duelOf(int level) {
        return startOf(level + 1) - Duel.SIZE;
    }
}
