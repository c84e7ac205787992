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

    /**
     * The name is new, so the members also race to give it an entry. While it sizes a run, jcstress lets one actor get
     * thousands of trials ahead of the other, which would fill the domain. Both actors skip such trials.
     */
    @JCStressTest
    @Outcome(
            id = {"1, 0", "0, 1"},
            expect = ACCEPTABLE,
            desc = "One winner")
    @Outcome(id = "-1, -1", expect = ACCEPTABLE, desc = "Skipped")
    @Outcome(expect = FORBIDDEN, desc = "Two winners, or none")
    @State
    public static class OneWinner {
        private static final int MAX_UNFINISHED = 2_000;
        private static final AtomicLong trials = new AtomicLong();
        private static final AtomicInteger unfinished = new AtomicInteger();

        private final String name = "flag-" + trials.getAndIncrement();
        private final AtomicInteger finished = new AtomicInteger();
        private boolean begun;
        private boolean skipped;

        @Actor
        public void first(II_Result result) {
            result.r1 = wins(TwoMembers.FIRST);
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = wins(TwoMembers.SECOND);
        }

        private synchronized boolean isSkipped() {
            if (!begun) {
                begun = true;
                skipped = unfinished.get() >= MAX_UNFINISHED;
                unfinished.addAndGet(skipped ? 0 : 1);
            }
            return skipped;
        }

        private int wins(Conclave member) {
            if (isSkipped()) {
                return -1;
            }
            TestAndSet flag = member.testAndSet(name);
            boolean won = !flag.testAndSet();
            if (finished.incrementAndGet() == 2) {
                flag.retire();
                unfinished.decrementAndGet();
            }
            return won ? 1 : 0;
        }
    }
}
