package dev.conclave.core.election;

import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * Leader election between two callers, one on each side, after Tromp and Vitányi, "Randomized Two-Process Wait-Free
 * Test-and-Set" (2002). While both make the same claim, each chooses again; once the claims differ, they name a winner.
 */
final class Duel {
    static final int SIZE = 2;

    private static final long ME = 1;
    private static final long HE = 2;
    private static final long CHOOSE = 3;

    private Duel() {}

    static boolean fight(Registers registers, int at, int side, Coin coin) {
        int mine = at + side;
        int theirs = at + 1 - side;
        long claim = ME;
        registers.write(mine, claim);
        while (registers.read(theirs) == claim) {
            registers.write(mine, CHOOSE);
            long other = registers.read(theirs);
            claim = other == HE || (other == CHOOSE && coin.flip()) ? ME : HE;
            registers.write(mine, claim);
        }
        return claim == ME;
    }
}
