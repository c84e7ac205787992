package dev.conclave.core.election;

import dev.conclave.core.register.Registers;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The obstruction-free snapshot of Appendix A: M components in M + 1 registers.
 *
 * <p>Each component is stored with its writer's id and a bit that this writer alternates. So one write between two
 * collects shows as a difference, and two writes by one caller show in the register S, which every operation signs
 * first. Where the paper's scan starts over, this one returns, so that its caller can back off.
 */
final class DoubleCollectSnapshot implements Snapshot {
    private static final int S = 0;
    private static final int A = 1;

    private final Registers registers;
    private final int at;
    private final int components;
    private final int id;
    private final BitSet sequenceBits = new BitSet();

    DoubleCollectSnapshot(Registers registers, int at, int components, int id) {
        this.registers = registers;
        this.at = at;
        this.components = components;
        this.id = id;
    }

    static int size(int components) {
        return A + components;
    }

    static int stepsPerScan(int components) {
        return 2 * components + 2;
    }

    static int stepsPerUpdate() {
        return 2;
    }

    /** S is written first and cleared last, so it tells whether anything is left to clear. */
    static void clear(Registers registers, int at, int components) {
        if (registers.read(at + S) != 0) {
            for (int i = size(components) - 1; i >= S; i--) {
                registers.writeRelease(at + i, 0);
            }
        }
    }

    @Override
    public void update(int component, int value) {
        sequenceBits.flip(component);
        long signature = (long) id << 1 | (sequenceBits.get(component) ? 1 : 0);
        registers.write(at + S, id);
        registers.write(at + A + component, signature << Integer.SIZE | Integer.toUnsignedLong(value));
    }

    @Override
    public int @Nullable [] tryScan() {
        registers.write(at + S, id);
        long[] collected = new long[components];
        for (int i = 0; i < components; i++) {
            collected[i] = registers.read(at + A + i);
        }
        int[] view = new int[components];
        for (int i = 0; i < components; i++) {
            if (registers.read(at + A + i) != collected[i]) {
                return null;
            }
            view[i] = (int) collected[i];
        }
        return registers.read(at + S) == id ? view : null;
    }

    /** All that this caller remembers between operations. */
    BitSet sequenceBits() {
        return (BitSet) sequenceBits.clone();
    }
}
