package dev.conclave.benchmarks.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.TestAndSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** The public API, between two members of a domain on a real file. */
@SuppressWarnings("LockNotBeforeTry") // An exception fails the whole test.
public final class FileStress {
    private FileStress() {}

    @JCStressTest
    @Outcome(
            id = {"1, 2", "2, 1"},
            expect = ACCEPTABLE,
            desc = "One after the other")
    @Outcome(expect = FORBIDDEN, desc = "Two holders, or a write that the next holder missed")
    @State
    public static class Exclusion {
        private final TwoMembers.Handles lock = TwoMembers.nextLock();
        private int count;

        @Actor
        public void first(II_Result result) {
            result.r1 = increment(lock.first());
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = increment(lock.second());
        }

        private int increment(FencedLock handle) {
            handle.lock();
            int mine = ++count;
            handle.unlock();
            return mine;
        }
    }

    @JCStressTest
    @Outcome(
            id = {"0, 0", "1, 1"},
            expect = ACCEPTABLE,
            desc = "All of a holder's plain writes, or none")
    @Outcome(expect = FORBIDDEN, desc = "Half of them")
    @State
    public static class Visibility {
        private final TwoMembers.Handles lock = TwoMembers.nextLock();
        private int x;
        private int y;

        @Actor
        public void writer() {
            lock.first().lock();
            x = 1;
            y = 1;
            lock.first().unlock();
        }

        @Actor
        public void reader(II_Result result) {
            lock.second().lock();
            result.r1 = y;
            result.r2 = x;
            lock.second().unlock();
        }
    }

    @JCStressTest
    @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Each token is above the one before")
    @Outcome(expect = FORBIDDEN, desc = "A token repeated, or went back")
    @State
    public static class Tokens {
        private final TwoMembers.Handles lock = TwoMembers.nextLock();
        private long latest;

        @Actor
        public void first(ZZ_Result result) {
            result.r1 = getsHigherToken(lock.first());
        }

        @Actor
        public void second(ZZ_Result result) {
            result.r2 = getsHigherToken(lock.second());
        }

        private boolean getsHigherToken(FencedLock handle) {
            handle.lock();
            boolean higher = handle.fencingToken() > latest;
            latest = handle.fencingToken();
            handle.unlock();
            return higher;
        }
    }

    /** The name is new, so the members also race to give it an entry. */
    @JCStressTest
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "One winner")
    @Outcome(expect = FORBIDDEN, desc = "Two winners, or none")
    @State
    public static class OneWinner {
        private static final AtomicLong trials = new AtomicLong();

        private final String name = "flag-" + trials.getAndIncrement();
        private final AtomicInteger finished = new AtomicInteger();

        @Actor
        public void first(ZZ_Result result) {
            result.r1 = wins(TwoMembers.FIRST);
        }

        @Actor
        public void second(ZZ_Result result) {
            result.r2 = wins(TwoMembers.SECOND);
        }

        private boolean wins(Conclave member) {
            TestAndSet flag = member.testAndSet(name);
            boolean won = !flag.testAndSet();
            if (finished.incrementAndGet() == 2) {
                flag.retire();
            }
            return won;
        }
    }
}
