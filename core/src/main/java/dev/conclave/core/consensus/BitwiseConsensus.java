package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * Consensus on many values from one binary consensus for each bit.
 *
 * <p>A caller always holds a value that was proposed and that matches the bits decided so far. It leaves that value as
 * the witness for its next bit before it proposes the bit. If the bit loses, the winning bit's witness is there to
 * adopt. Witnesses may overwrite each other, since any of them will do, and none belongs to an id.
 */
final class BitwiseConsensus implements Agreement {
    private static final int DECISION = 0;
    private static final int STAGES = 1;

    // The registers of one stage: a witness for 0, a witness for 1, and the consensus on the bit.
    private static final int WITNESS = 0;
    private static final int BINARY = 2;

    private final int n;
    private final int bits;
    private final BinaryConsensus binary;

    BitwiseConsensus(int n, BinaryConsensus binary) {
        this.n = n;
        this.bits = Integer.SIZE - Integer.numberOfLeadingZeros(n - 1);
        this.binary = binary;
    }

    @Override
    public int size() {
        return startOf(bits);
    }

    @Override
    public int propose(CasRegisters registers, int at, int id, int value, Coin coin) {
        Range.check("The id", id, n);
        Range.check("The value", value, n);
        int decided = decision(registers, at);
        if (decided != UNDECIDED) {
            return decided;
        }
        int held = value;
        for (int position = 0; position < bits; position++) {
            int stage = at + startOf(position);
            int bit = ((held - 1) >> position) & 1;
            registers.write(stage + WITNESS + bit, held);
            int agreed = binary.propose(registers, stage + BINARY, id, bit, coin);
            if (agreed != bit) {
                held = (int) registers.read(stage + WITNESS + agreed);
            }
        }
        registers.write(at + DECISION, held);
        return held;
    }

    @Override
    public int decision(Registers registers, int at) {
        return (int) registers.read(at + DECISION);
    }

    private int startOf(int position) {
        return STAGES + position * (BINARY + binary.size());
    }
}
