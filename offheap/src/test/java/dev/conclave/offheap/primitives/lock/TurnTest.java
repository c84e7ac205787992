package dev.conclave.offheap.primitives.lock;

import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.offheap.names.Gate;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Splice;
import dev.conclave.testing.Task;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@SuppressWarnings("LockNotBeforeTry")
class TurnTest {
    private static final long MILLISECOND = 1_000_000;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Conclave member() {
        return sandbox.open();
    }

    private static Turn turnOf(Conclave member, long ticket) {
        Gate<LockState> gate = Inside.gate(member, "a");
        return Splice.part(Splice.part(member.lock("a"), Locks.class), Turns.class)
                .begin(gate.entry(), gate.local(), ticket, 0);
    }

    @Test
    void onlyAYoungerWaiterDefers() {
        turnOf(member(), 5).ask(false);

        assertThat(turnOf(member(), 6).mustDefer(0)).isTrue();
        assertThat(turnOf(member(), 4).mustDefer(0)).isFalse();
    }

    @Test
    void aWaiterThatDoesNotTakeItsTurnLosesIt() {
        Turn older = turnOf(member(), 1);
        Turn younger = turnOf(member(), 9);
        older.ask(false);

        assertThat(younger.mustDefer(0)).isTrue();
        older.ask(true);
        assertThat(younger.mustDefer(24 * MILLISECOND)).isTrue();
        assertThat(younger.mustDefer(25 * MILLISECOND)).isFalse();
        assertThat(younger.isFirstInLine(25 * MILLISECOND)).isTrue();
    }

    @Test
    void theDeferralRunsOnThroughASeriesOfShortWaits() {
        turnOf(member(), 1).ask(false);
        Conclave member = member();

        assertThat(turnOf(member, 7).mustDefer(0)).isTrue();
        assertThat(turnOf(member, 8).mustDefer(15 * MILLISECOND)).isTrue();
        assertThat(turnOf(member, 9).mustDefer(30 * MILLISECOND)).isFalse();
    }

    @Test
    void eachOlderWaiterGetsTheWholeDeferral() {
        Turn oldest = turnOf(member(), 1);
        Turn older = turnOf(member(), 2);
        Turn younger = turnOf(member(), 9);
        oldest.ask(false);
        assertThat(younger.mustDefer(0)).isTrue();

        older.ask(false);

        assertThat(younger.mustDefer(30 * MILLISECOND)).isTrue();
    }

    /** {@code tryLock()} does not defer, so the lock never stands idle for the frozen waiter. */
    @Test
    void aFrozenWaiterBlocksNobodyWhileAThirdMemberKeepsTakingTheLock() throws Exception {
        FencedLock waited = sandbox.open().lock("a");
        FencedLock tried = sandbox.open().lock("a");
        waited.lock();
        long ticket = waited.fencingToken();
        waited.unlock();
        turnOf(member(), ticket).ask(false);
        AtomicBoolean served = new AtomicBoolean();
        Task<Boolean> barger = inThread(() -> {
            while (!served.get()) {
                if (tried.tryLock()) {
                    tried.unlock();
                }
            }
            return true;
        });

        try {
            assertThat(inThread(() -> {
                                waited.lock();
                                long token = waited.fencingToken();
                                waited.unlock();
                                return token;
                            })
                            .join())
                    .isGreaterThan(ticket);
        } finally {
            served.set(true);
            barger.join();
        }
    }
}
