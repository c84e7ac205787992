package dev.conclave.benchmarks.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.conclave.Backend;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.place.host.register.Backends;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Each actor writes one register and reads the other's. Every algorithm relies on one of them seeing the other. */
@Outcome(id = "false, false", expect = FORBIDDEN, desc = "A read overtook the write before it")
@Outcome(expect = ACCEPTABLE, desc = "Sequentially consistent")
public final class StoreLoadStress {
    private static final int PAIRS = 1 << 14;

    private StoreLoadStress() {}

    private static Registers registers(Backend backend) {
        return Backends.create(Backends.resolve(backend), ByteBuffer.allocateDirect(2 * PAIRS * Long.BYTES));
    }

    /** A pair of registers, and a value above all that earlier trials left there, so that nothing needs clearing. */
    private static final class Trial {
        private static final AtomicLong trials = new AtomicLong();

        final long stamp = trials.incrementAndGet();
        final int x = (int) (stamp % PAIRS);
        final int y = x + PAIRS;

        boolean writeThenSee(Registers registers, int mine, int other) {
            registers.write(mine, stamp);
            return registers.read(other) >= stamp;
        }

        boolean releaseThenSee(Registers registers, int mine, int other) {
            registers.writeRelease(mine, stamp);
            return registers.read(other) >= stamp;
        }
    }

    @JCStressTest
    @JCStressMeta(StoreLoadStress.class)
    @State
    public static class Jdk {
        private static final Registers REGISTERS = registers(Backend.JDK);

        private final Trial trial = new Trial();

        @Actor
        public void first(ZZ_Result result) {
            result.r1 = trial.writeThenSee(REGISTERS, trial.x, trial.y);
        }

        @Actor
        public void second(ZZ_Result result) {
            result.r2 = trial.writeThenSee(REGISTERS, trial.y, trial.x);
        }
    }

    @JCStressTest
    @JCStressMeta(StoreLoadStress.class)
    @State
    public static class Chronicle {
        private static final Registers REGISTERS = registers(Backend.CHRONICLE);

        private final Trial trial = new Trial();

        @Actor
        public void first(ZZ_Result result) {
            result.r1 = trial.writeThenSee(REGISTERS, trial.x, trial.y);
        }

        @Actor
        public void second(ZZ_Result result) {
            result.r2 = trial.writeThenSee(REGISTERS, trial.y, trial.x);
        }
    }

    /** The control. If a run never reports this reordering, it could not have found it in the two above either. */
    @JCStressTest
    @Outcome(id = "false, false", expect = ACCEPTABLE_INTERESTING, desc = "A release write may be overtaken")
    @Outcome(expect = ACCEPTABLE, desc = "Sequentially consistent")
    @State
    public static class ReleaseControl {
        private static final Registers REGISTERS = registers(Backend.JDK);

        private final Trial trial = new Trial();

        @Actor
        public void first(ZZ_Result result) {
            result.r1 = trial.releaseThenSee(REGISTERS, trial.x, trial.y);
        }

        @Actor
        public void second(ZZ_Result result) {
            result.r2 = trial.releaseThenSee(REGISTERS, trial.y, trial.x);
        }
    }
}
