package dev.conclave.benchmarks.stress;

import static dev.conclave.core.election.Outcome.LOST;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.ReusableLock;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.HeapRegisters;
import dev.conclave.core.register.Registers;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Core's lock and test-and-set on heap registers, with real release writes, which the schedule explorer lacks. */
public final class CoreStress {
    /** A chain of one level, so that a lost splitter leads straight to the fallback. */
    private static final TestAndSet BANK = TestAndSet.combined(2, 1);

    private static final ReusableLock LOCK = new ReusableLock(2, 2, BANK);
    private static final Coin COIN = bound -> ThreadLocalRandom.current().nextInt(bound);

    private static final Roster BOTH_ALIVE = new Roster() {
        @Override
        public int slotsUsed() {
            return 2;
        }

        @Override
        public boolean isPresent(int slot, long incarnation) {
            return true;
        }
    };

    private static final Pins FIRST = new Pins(BOTH_ALIVE, 0, 1);
    private static final Pins SECOND = new Pins(BOTH_ALIVE, 1, 1);

    private CoreStress() {}

    /** Returns the bank that the caller now holds. */
    private static int acquire(Registers registers, Pins me) {
        while (true) {
            int bank = LOCK.looksAvailable(registers, 0, me) ? LOCK.pinCurrent(registers, 0, me) : ReusableLock.NO_BANK;
            if (bank != ReusableLock.NO_BANK && LOCK.contend(registers, 0, me, bank, COIN) != LOST) {
                return bank;
            }
            Thread.onSpinWait();
        }
    }

    /** Each member locks three times, so that both banks are cleared and used again while the other is about. */
    @JCStressTest
    @Outcome(id = "6", expect = ACCEPTABLE, desc = "No update was lost")
    @Outcome(expect = FORBIDDEN, desc = "Two holders, or a write that the next holder missed")
    @State
    public static class Exclusion {
        private final Registers registers = new HeapRegisters(LOCK.size());
        private int count;

        @Actor
        public void first() {
            incrementThrice(FIRST);
        }

        @Actor
        public void second() {
            incrementThrice(SECOND);
        }

        @Arbiter
        public void total(I_Result result) {
            result.r1 = count;
        }

        private void incrementThrice(Pins me) {
            for (int i = 0; i < 3; i++) {
                int bank = acquire(registers, me);
                count++;
                LOCK.release(registers, 0, me, bank);
            }
        }
    }

    @JCStressTest
    @JCStressMeta(FileStress.Visibility.class)
    @State
    public static class Visibility {
        private final Registers registers = new HeapRegisters(LOCK.size());
        private int x;
        private int y;

        @Actor
        public void writer() {
            int bank = acquire(registers, FIRST);
            x = 1;
            y = 1;
            LOCK.release(registers, 0, FIRST, bank);
        }

        @Actor
        public void reader(II_Result result) {
            int bank = acquire(registers, SECOND);
            result.r1 = y;
            result.r2 = x;
            LOCK.release(registers, 0, SECOND, bank);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "One winner")
    @Outcome(expect = FORBIDDEN, desc = "Two winners, or none")
    @State
    public static class OneWinner {
        private final Registers registers = new HeapRegisters(BANK.size());

        @Actor
        public void first(ZZ_Result result) {
            result.r1 = BANK.testAndSet(registers, 0, 1, COIN) != LOST;
        }

        @Actor
        public void second(ZZ_Result result) {
            result.r2 = BANK.testAndSet(registers, 0, 2, COIN) != LOST;
        }
    }
}
