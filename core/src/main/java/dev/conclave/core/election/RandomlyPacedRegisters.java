package dev.conclave.core.election;

import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * Theorem 2 of Giakkoupis, Helmi, Higham and Woelfel: any obstruction-free algorithm that runs on these registers is
 * randomized wait-free against an oblivious adversary.
 *
 * <p>Every b steps the caller flips a coin. With probability 1/n its next b steps are real, and otherwise they are
 * dummy reads. Sooner or later it takes b real steps while all others idle, and b steps alone are enough to finish. One
 * instance serves one call by one caller.
 */
final class RandomlyPacedRegisters implements Registers {
    private final Registers registers;
    private final int dummy;
    private final int n;
    private final int b;
    private final Coin coin;
    private int realStepsLeft;

    RandomlyPacedRegisters(Registers registers, int dummy, int n, int b, Coin coin) {
        this.registers = registers;
        this.dummy = dummy;
        this.n = n;
        this.b = b;
        this.coin = coin;
    }

    @Override
    public long read(int index) {
        awaitRealStep();
        return registers.read(index);
    }

    @Override
    public void write(int index, long value) {
        awaitRealStep();
        registers.write(index, value);
    }

    private void awaitRealStep() {
        if (realStepsLeft == 0) {
            while (coin.roll(n) != 0) {
                for (int i = 0; i < b; i++) {
                    registers.read(dummy);
                }
            }
            realStepsLeft = b;
        }
        realStepsLeft--;
    }
}
