package dev.conclave.lock;

import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.FencedLock;
import dev.conclave.directory.Gate;
import dev.conclave.directory.Kind;
import dev.conclave.directory.Name;
import dev.conclave.member.DomainMember;
import dev.conclave.membership.Membership;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@SuppressWarnings("LockNotBeforeTry")
class TurnTest {
    private static final long MILLISECOND = 1_000_000;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Membership member() {
        return ((DomainMember) sandbox.open()).membership();
    }

    private static Turn turnOf(Membership member, long ticket) {
        return new Turn(member, new NamesTable(member).open(new Name(Kind.LOCK, "a")), ticket, 0);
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
    void thePatienceRunsOnThroughASeriesOfShortWaits() {
        turnOf(member(), 1).ask(false);
        Membership member = member();
        Gate<Hold> gate = new NamesTable(member).open(new Name(Kind.LOCK, "a"));

        assertThat(new Turn(member, gate, 7, 0).mustDefer(0)).isTrue();
        assertThat(new Turn(member, gate, 8, 0).mustDefer(15 * MILLISECOND)).isTrue();
        assertThat(new Turn(member, gate, 9, 0).mustDefer(30 * MILLISECOND)).isFalse();
    }

    @Test
    void eachOlderWaiterGetsTheWholePatience() {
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
