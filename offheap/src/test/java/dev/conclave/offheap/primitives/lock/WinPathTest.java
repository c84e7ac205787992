package dev.conclave.offheap.primitives.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.Strategy;
import dev.conclave.WinPath;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.testing.Collision;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recovery alone would make a correct lock. These tests show, on the mapped file, that the algorithms decide. */
class WinPathTest {
    private static final int ROUNDS = 200;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private static void assertSoloWinsAreAll(WinPath expected, Conclave member, Runnable beforeEach) {
        FencedLock lock = member.lock("a");
        for (int i = 0; i < ROUNDS; i++) {
            beforeEach.run();
            assertThat(lock.tryLock()).isTrue();
            lock.unlock();
        }
        assertThat(member.wins(expected)).as("%s wins", expected).isEqualTo(ROUNDS);
    }

    @ParameterizedTest
    @CsvSource({"COMBINED,FAST", "WAIT_FREE,FALLBACK", "OBSTRUCTION_FREE,FALLBACK"})
    void aLoneMemberWinsEveryRoundByItsStrategy(Strategy strategy, WinPath expected) {
        assertSoloWinsAreAll(
                expected, sandbox.open(builder -> builder.strategy(strategy).members(8)), () -> {});
    }

    @Test
    void aBankPlantedToAlwaysLoseFailsThatCheck() {
        Conclave member = sandbox.open();

        NameEntry layout = Inside.layout(member).nameEntry();
        Registers registers = Inside.registers(member);
        Gate<LockState> gate = Inside.gate(member, "a");
        int lock = gate.entry().at() + NameEntry.LOCK;
        Runnable closeTheDoor = () -> registers.write(layout.lock().bankAt(lock, (int) registers.read(lock)), 1);

        assertThatThrownBy(() -> assertSoloWinsAreAll(WinPath.FAST, member, closeTheDoor))
                .hasMessageContaining("FAST wins");
        assertThat(member.wins(WinPath.RECOVERED)).isEqualTo(ROUNDS);
    }

    @ParameterizedTest(name = "a waiter in slot {0}")
    @CsvSource({"0", "1"})
    void aDeadWaitersHintDoesNotKeepTheLockOffItsFastPath(int slot) {
        Conclave member = sandbox.open();
        Registers registers = Inside.registers(member);
        int hint = Inside.gate(member, "a").entry().at() + NameEntry.HINT;
        registers.write(hint, Hint.of(slot, 0, true));
        assertThat(member.lock("a").tryLock()).isTrue();
        member.lock("a").unlock();
        assertThat(registers.read(hint)).isEqualTo(Hint.NONE);
    }

    @ParameterizedTest
    @CsvSource({"1,FALLBACK", "4,CHAIN"})
    void contentionIsDecidedBeyondTheFastPath(int chainLength, WinPath expected) throws Exception {
        Conclave winner = sandbox.open(builder -> builder.chainLength(chainLength));
        Conclave rival = sandbox.open();

        Collision.between(winner.lock("a"), rival.lock("a"));

        for (WinPath path : WinPath.values()) {
            assertThat(winner.wins(path)).as("%s wins", path).isEqualTo(path == expected ? 1 : 0);
            assertThat(rival.wins(path)).isZero();
        }
    }
}
