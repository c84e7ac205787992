package dev.conclave.core.election;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * Test-and-set from a leader election and one register, after Golab, Hendler and Woelfel, "An O(1) RMRs Leader Election
 * Algorithm" (2010).
 *
 * <p>An election alone is not linearizable: a caller can lose and return before the eventual winner has started. Behind
 * the door, every contender started before any caller returned.
 */
final class Doorway implements TestAndSet {
    private static final int DOOR = 0;
    private static final int ELECTION = 1;

    private final int n;
    private final LeaderElection election;

    Doorway(int n, LeaderElection election) {
        this.n = n;
        this.election = election;
    }

    @Override
    public int size() {
        return ELECTION + election.size();
    }

    @Override
    public Outcome testAndSet(Registers registers, int at, int id, Coin coin) {
        Range.check("The id", id, n);
        if (isSet(registers, at)) {
            return Outcome.LOST;
        }
        registers.write(at + DOOR, 1);
        return election.elect(registers, at + ELECTION, id, coin) ? Outcome.FALLBACK : Outcome.LOST;
    }

    @Override
    public boolean isSet(Registers registers, int at) {
        return registers.read(at + DOOR) != 0;
    }

    @Override
    public void clear(Registers registers, int at) {
        election.clear(registers, at + ELECTION);
        registers.writeRelease(at + DOOR, 0);
    }
}
