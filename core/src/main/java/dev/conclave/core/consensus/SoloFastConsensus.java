package dev.conclave.core.consensus;

import dev.conclave.core.argument.Range;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * The interval-solo-fast consensus of Capdevielle, Johnen, Kuznetsov and Milani, "Complexité du consensus anonyme en
 * l'absence de concurrence" (2016), over either value splitter.
 *
 * <p>A caller that passes the splitter writes F and then reads Z; one that fails writes Z and then reads F. So if
 * anybody decides with a plain write, every compare-and-swap carries that same value. The algorithm is anonymous, which
 * is why reusing an id cannot harm it.
 */
final class SoloFastConsensus implements Agreement {
    private static final int DECISION = 0; // D in the paper
    private static final int PASSED = 1; // F
    private static final int CONTENDED = 2; // Z
    private static final int SPLITTER = 3;

    private final int n;
    private final ValueSplitter splitter;

    SoloFastConsensus(int n, ValueSplitter splitter) {
        this.n = n;
        this.splitter = splitter;
    }

    @Override
    public int size() {
        return SPLITTER + splitter.size();
    }

    @Override
    public int propose(CasRegisters registers, int at, int id, int value, Coin coin) {
        Range.check("The id", id, n);
        Range.check("The value", value, n);
        int decided = decision(registers, at);
        if (decided != UNDECIDED) {
            return decided;
        }
        long preferred = value;
        if (splitter.split(registers, at + SPLITTER, value)) {
            registers.write(at + PASSED, value);
            if (registers.read(at + CONTENDED) == 0) {
                registers.write(at + DECISION, value);
                return value;
            }
        } else {
            registers.write(at + CONTENDED, 1);
            long passed = registers.read(at + PASSED);
            if (passed != 0) {
                preferred = passed;
            }
        }
        registers.compareAndSet(at + DECISION, UNDECIDED, preferred);
        return decision(registers, at);
    }

    @Override
    public int decision(Registers registers, int at) {
        return (int) registers.read(at + DECISION);
    }
}
