package dev.conclave.offheap.primitives.lock;

import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.primitives.lock.WakeUpScenario.Flaw;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Splice;
import dev.conclave.testing.Task;
import java.io.File;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("LockNotBeforeTry")
class WaitingLineTest {
    private static final int RUNS = Explorer.LONG ? 200_000 : 3_000;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @ParameterizedTest(name = "{0} of two give up")
    @ValueSource(ints = {0, 1})
    void noScheduleOfTwoLosesAWakeUp(int quitters) {
        assertThat(Explorer.exhaust(new WakeUpScenario(2, quitters, Flaw.NONE).scenario())
                        .cutOff())
                .isZero();
    }

    @ParameterizedTest(name = "{1} of {0} give up")
    @CsvSource({"3,0", "3,1", "4,0", "4,2"})
    void norDoRandomSchedulesOfMore(int members, int quitters) {
        Scenario scenario = new WakeUpScenario(members, quitters, Flaw.NONE).scenario();

        Explorer.sample(scenario, Scheduler.delayingWrites(2), RUNS);
        Explorer.sample(scenario, Scheduler.stalling(20), RUNS);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void eachFlawLeavesASleeperBehind(Flaw flaw) {
        assertThatThrownBy(
                        () -> Explorer.sample(new WakeUpScenario(3, 0, flaw).scenario(), Scheduler.stalling(20), RUNS))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("sleep for ever");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, (1L << 27) - 1, (1L << 28) - 1, 1L << 28, 1_797_836_400_000_000_000L})
    void aSeatKeepsItsTicketAlsoWhereTheStoredBitsWrap(long ticket) {
        long seat = Seat.of(0xABCDEF, 499_999, ticket, true, 15);

        assertThat(Seat.ticket(seat, ticket + 1_000_000)).isEqualTo(ticket);
        assertThat(Seat.ticket(seat, ticket - 1)).isEqualTo(ticket);
        assertThat(Seat.isAtDoorbell(seat)).isTrue();
        assertThat(Seat.isOf(seat, 0xABCDEF, 499_999)).isTrue();
        assertThat(Seat.isOf(seat, 0xABCDEE, 499_999)).isFalse();
        assertThat(Seat.isOf(seat, 0xABCDEF, 0)).isFalse();
    }

    private static void awaitSeated(Conclave member) {
        eventually()
                .until(() -> Seat.isAtDoorbell(
                        Inside.slots(member).waitOf(member.member().slot())));
    }

    @Test
    void anUnlockCanRingTheWaitingThreadItselfEvenAfterItWasInterrupted() throws Exception {
        DomainMember holder = (DomainMember) sandbox.open();
        Conclave waiter = sandbox.open();
        holder.lock("a").lock();
        Task<Boolean> waiting = inThread(() -> {
            waiter.lock("a").lock();
            waiter.lock("a").unlock();
            return Thread.interrupted();
        });
        awaitSeated(waiter);
        eventually().until(() -> holder.place().links().ring(waiter.member().slot(), true));

        waiting.thread().interrupt();
        holder.lock("a").unlock();

        assertThat(waiting.join()).isTrue();
        assertThat(holder.place().links().ring(waiter.member().slot(), true)).isTrue();
        assertThat(Inside.slots(waiter).waitOf(waiter.member().slot())).isEqualTo(Seat.NONE);
    }

    @Test
    void aThreadBehindALongHoldLeavesItsSeatToAnother() throws Exception {
        Conclave holder = sandbox.open();
        Conclave waiter = sandbox.open();
        holder.lock("standby").lock();
        holder.lock("busy").lock();
        Task<Boolean> standby = inThread(() -> lockOnce(waiter, "standby"));
        awaitSeated(waiter);
        WaitingLine line = Splice.part(Splice.part(waiter.lock("busy"), Locks.class), WaitingLine.class);
        Entry busy = Inside.gate(waiter, "busy").entry();

        Task<Boolean> other = inThread(() -> {
            while (!waiter.lock("busy").tryLock(300, TimeUnit.MILLISECONDS)) {
                // Each short wait wants the seat anew.
            }
            waiter.lock("busy").unlock();
            return true;
        });

        eventually().until(() -> line.seatOf(waiter.member().slot(), busy) != Seat.NONE);
        holder.lock("busy").unlock();
        holder.lock("standby").unlock();
        assertThat(other.join()).isTrue();
        assertThat(standby.join()).isTrue();
    }

    @Test
    void aThousandNamesWaitedForAtOnceTakeNoMoreDescriptorsThanOne() throws Exception {
        Conclave holder = sandbox.open();
        Conclave waiter = sandbox.open();
        List<String> names =
                IntStream.range(0, 1000).mapToObj(Integer::toString).toList();
        names.forEach(name -> holder.lock(name).lock());
        int before = descriptors();

        List<Task<Boolean>> waiting = names.stream()
                .map(name -> inThread(() -> lockOnce(waiter, name)))
                .toList();
        eventually()
                .until(() -> names.stream()
                        .allMatch(name -> Hint.namesWaiter(Inside.registers(holder)
                                .read(Inside.gate(holder, name).entry().at() + NameEntry.HINT))));

        assertThat(descriptors() - before).isLessThan(16);
        names.forEach(name -> holder.lock(name).unlock());
        for (Task<Boolean> task : waiting) {
            assertThat(task.join()).isTrue();
        }
    }

    private static int descriptors() {
        return new File("/proc/self/fd").list().length;
    }

    private static boolean lockOnce(Conclave member, String name) {
        member.lock(name).lock();
        member.lock(name).unlock();
        return true;
    }
}
