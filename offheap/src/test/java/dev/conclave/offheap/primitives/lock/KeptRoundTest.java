package dev.conclave.offheap.primitives.lock;

import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.FencedLock;
import dev.conclave.Strategy;
import dev.conclave.WinPath;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lone member stops turning banks. The schedules are explored in core; this is about when it may. */
@SuppressWarnings("LockNotBeforeTry")
class KeptRoundTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private static void useAlone(FencedLock lock) {
        for (int i = 0; i < 20; i++) {
            lock.lock();
            lock.unlock();
        }
    }

    /** The door of a round that nobody holds is closed only if it was kept. */
    private static boolean isKept(Conclave member, String name) {
        NameEntry layout = Inside.layout(member).nameEntry();
        Registers registers = Inside.registers(member);
        int lock = Inside.gate(member, name).entry().at() + NameEntry.LOCK;
        return layout.bank().isSet(registers, layout.lock().bankAt(lock, (int) registers.read(lock)));
    }

    @ParameterizedTest
    @CsvSource({"COMBINED,true", "WAIT_FREE,false", "OBSTRUCTION_FREE,false"})
    void onlyTheCombinedStrategyKeepsRounds(Strategy strategy, boolean kept) {
        Conclave member = sandbox.open(builder -> builder.strategy(strategy).members(4));

        useAlone(member.lock("a"));

        assertThat(isKept(member, "a")).isEqualTo(kept);
    }

    @Test
    void aNewcomerTakesTheKeptRoundAndTheNextGoesToTheElection() {
        Conclave keeper = sandbox.open();
        Conclave newcomer = sandbox.open();
        useAlone(keeper.lock("a"));

        assertThat(newcomer.lock("a").tryLock()).isTrue();
        assertThat(newcomer.lock("a").previousHolderDied()).isFalse();
        long token = newcomer.lock("a").fencingToken();
        assertThat(keeper.lock("a").tryLock()).isFalse();
        newcomer.lock("a").unlock();

        keeper.lock("a").lock();
        assertThat(keeper.lock("a").fencingToken()).isGreaterThan(token);
        assertThat(newcomer.lock("a").tryLock()).isFalse();
        keeper.lock("a").unlock();
        assertThat(isKept(keeper, "a")).isFalse();
        assertThat(keeper.wins(WinPath.RECOVERED)).isZero();
    }

    @Test
    void aWaiterEndsTheKeepingAndWinsItsRoundByElection() throws Exception {
        Conclave keeper = sandbox.open();
        Conclave waiter = sandbox.open();
        useAlone(keeper.lock("a"));
        keeper.lock("a").lock();
        Task<Boolean> waiting = inThread(() -> {
            waiter.lock("a").lock();
            waiter.lock("a").unlock();
            return true;
        });
        int hint = Inside.gate(keeper, "a").entry().at() + NameEntry.HINT;
        eventually().until(() -> Hint.namesWaiter(Inside.registers(keeper).read(hint)));

        keeper.lock("a").unlock();

        assertThat(waiting.join()).isTrue();
        assertThat(waiter.wins(WinPath.FAST)).isOne();
    }

    /** The new name starts with the keeper's own token, but in a bank whose door is open. */
    @Test
    void aRoundIsNotResumedOnceItsEntryHasAnotherName() {
        Conclave keeper = sandbox.open(builder -> builder.names(1));
        Conclave rival = sandbox.open();
        useAlone(keeper.lock("a"));

        keeper.lock("b").lock();

        assertThat(rival.lock("b").tryLock()).isFalse();
        keeper.lock("b").unlock();
    }

    @Test
    void norThroughAHandleOfTheOldName() {
        Conclave keeper = sandbox.open(builder -> builder.names(1));
        Conclave rival = sandbox.open();
        FencedLock old = keeper.lock("a");
        useAlone(old);
        Inside.gate(rival, "b");

        old.lock();

        assertThat(rival.status().locks())
                .extracting(DomainStatus.HeldLock::name)
                .containsExactly("a");
        old.unlock();
    }
}
