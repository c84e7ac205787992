package dev.conclave.core.election;

import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/** Corollary 1 of Giakkoupis, Helmi, Higham and Woelfel: Algorithm 1 under the transform of Theorem 2. */
final class WaitFreeElection implements LeaderElection {
    private final int n;
    private final ObstructionFreeElection election;

    WaitFreeElection(int n) {
        this.n = n;
        this.election = new ObstructionFreeElection(PhaseCount.safeFor(n), Backoff.NONE);
    }

    @Override
    public int size() {
        return election.size();
    }

    @Override
    public boolean elect(Registers registers, int at, int id, Coin coin) {
        // The last register is the least written, so idling on it disturbs the running caller's cache least.
        int dummy = at + size() - 1;
        return election.elect(
                new RandomlyPacedRegisters(registers, dummy, n, election.soloStepBound(), coin), at, id, coin);
    }

    @Override
    public void clear(Registers registers, int at) {
        election.clear(registers, at);
    }
}
