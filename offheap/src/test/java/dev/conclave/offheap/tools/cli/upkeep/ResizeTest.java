package dev.conclave.offheap.tools.cli.upkeep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.Consensus.Algorithm;
import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.Permit;
import dev.conclave.SettingMismatchException;
import dev.conclave.Strategy;
import dev.conclave.SynchronizerStatus;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.tools.cli.console.Capacity;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResizeTest {
    private static final Duration LONG = Duration.ofHours(1);

    /** Above the wall clock for centuries, so that only a floor that was kept can lift a token over it. */
    private static final long FAR_AHEAD = 1L << 62;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Conclave create(Strategy strategy) {
        return sandbox.open(builder ->
                builder.members(4).names(8).decisions(6).randomizedDecisions(3).strategy(strategy));
    }

    private DomainLocation location() {
        return new DomainLocation(Sandbox.DOMAIN, sandbox.directory());
    }

    private void resize(Map<Capacity, Integer> capacities) throws IOException {
        new Resize(capacities).execute(location(), null);
    }

    /** Fills a domain with three names and four decisions, and dies holding a lock. */
    static final class Victim {
        private Victim() {}

        public static void main(String[] arguments) {
            Conclave member = Conclave.builder(Sandbox.DOMAIN)
                    .directory(Path.of(arguments[0]))
                    .open();
            member.lease("lease").tryAcquire(LONG);
            member.testAndSet("flag").testAndSet();
            for (Algorithm algorithm : Algorithm.values()) {
                member.consensus("text " + algorithm, algorithm).propose("é".repeat(128));
                member.consensus("number " + algorithm, algorithm).propose(-7);
            }
            member.election("vacant").join();
            member.lock("é".repeat(127)).tryLock();
            Runtime.getRuntime().halt(0);
        }
    }

    /** The victim takes the last slot, which a smaller domain does not have. */
    private DomainStatus fill(Strategy strategy) {
        List<Conclave> others = List.of(create(strategy), sandbox.open(), sandbox.open());
        assertThat(sandbox.fork(Victim.class).awaitExit()).isZero();
        others.forEach(Conclave::close);
        return sandbox.builder().inspect();
    }

    @ParameterizedTest
    @CsvSource({"COMBINED,1,3,4,2", "COMBINED,70,100,9,9", "WAIT_FREE,2,3,4,4", "OBSTRUCTION_FREE,9,8,6,3"})
    void keepsEveryObject(Strategy strategy, int members, int names, int decisions, int randomized) throws IOException {
        DomainStatus before = fill(strategy);

        resize(Map.of(
                Capacity.MEMBERS,
                members,
                Capacity.NAMES,
                names,
                Capacity.DECISIONS,
                decisions,
                Capacity.RANDOMIZED_DECISIONS,
                randomized));

        DomainStatus after = sandbox.builder().inspect();
        assertThat(after.settings()).isEqualTo(new DomainSettings(members, names, decisions, randomized, strategy, 4));
        assertThat(after).usingRecursiveComparison().ignoringFields("settings").isEqualTo(before);
        Conclave member = sandbox.open();
        FencedLock lock = member.lock("é".repeat(127));
        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.previousHolderDied()).isTrue();
        assertThat(lock.fencingToken()).isGreaterThan(before.locks().get(0).token());
        lock.unlock();
        assertThat(member.lease("lease").tryAcquire(LONG)).isEmpty();
        assertThat(member.lease("lease").release(before.leases().get(0).token()))
                .isTrue();
        assertThat(member.testAndSet("flag").testAndSet()).isTrue();
        for (Algorithm algorithm : Algorithm.values()) {
            assertThat(member.consensus("text " + algorithm, algorithm).propose("other"))
                    .isEqualTo("é".repeat(128));
            assertThat(member.consensus("number " + algorithm, algorithm).propose(1))
                    .isEqualTo(-7);
        }
    }

    /** Finishes one run-once task, and dies in another, as a writer and with a permit. */
    static final class SynchronizerVictim {
        private SynchronizerVictim() {}

        public static void main(String[] arguments) {
            Conclave member = Conclave.builder(Sandbox.DOMAIN)
                    .directory(Path.of(arguments[0]))
                    .open();
            member.once("done").run(() -> {});
            member.readWriteLock("index").writeLock().tryLock();
            member.semaphore("gpu", 2).hold();
            member.once("begun").run(() -> Runtime.getRuntime().halt(0));
        }
    }

    @Test
    void keepsWhatTheOtherSynchronizersRemember() throws IOException {
        Conclave first = create(Strategy.COMBINED);
        assertThat(sandbox.fork(SynchronizerVictim.class).awaitExit()).isZero();
        first.close();
        SynchronizerStatus before = sandbox.builder().inspectSynchronizers();

        resize(Map.of(Capacity.MEMBERS, 1, Capacity.NAMES, 30));

        assertThat(sandbox.builder().inspectSynchronizers()).isEqualTo(before);
        Conclave member = sandbox.open();
        assertThat(member.once("done").isDone()).isTrue();
        assertThat(member.once("begun")
                        .run(attempt -> assertThat(attempt.previousRunnerDied()).isTrue()))
                .isTrue();
        try (Hold write = member.readWriteLock("index").writeLock().hold();
                Permit permit = member.semaphore("gpu", 2).hold()) {
            assertThat(write.previousHolderDied()).isTrue();
            assertThat(permit.previousHolderDied()).isTrue();
        }
    }

    @Test
    void refusesASizeThatIsTooSmallAndChangesNothing() throws IOException {
        fill(Strategy.COMBINED);
        byte[] before = Files.readAllBytes(location().paths().registers());

        Map.of(Capacity.NAMES, 3, Capacity.DECISIONS, 4, Capacity.RANDOMIZED_DECISIONS, 2)
                .forEach((capacity, needed) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> resize(Map.of(capacity, needed - 1)))
                        .withMessageContaining(capacity.setting().key() + " must be at least " + needed));

        assertThat(location().paths().registers()).hasBinaryContent(before);
        assertThat(location().paths().list()).noneMatch(name -> name.contains("draft"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"restart floor", "token floor", "idle entry"})
    void tokensStayAboveEachRecordOfEarlierOnes(String record) throws IOException {
        Conclave old = create(Strategy.COMBINED);
        int register = switch (record) {
            case "restart floor" -> DomainLayout.RESTART_FLOOR;
            case "token floor" -> Inside.layout(old).names().tokenFloor();
            default -> Inside.gate(old, "idle").entry().at() + TableLayout.TOKEN;
        };
        Inside.registers(old).write(register, FAR_AHEAD);
        old.close();

        resize(Map.of(Capacity.NAMES, 1));

        FencedLock lock = sandbox.open().lock("idle");
        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.fencingToken()).isGreaterThan(FAR_AHEAD);
        lock.unlock();
    }

    @Test
    void copiesAnUnknownKindAndANameThatIsNoText() throws IOException {
        Conclave old = create(Strategy.COMBINED);
        int at = Inside.gate(old, "abc").entry().at();
        Inside.registers(old).write(at + TableLayout.KEY, 200 << 8 | 3);
        Inside.registers(old).write(at + TableLayout.NAME, 0xFF00F8);
        Inside.registers(old).write(Inside.layout(old).nameEntry().leaseToken(at), 42);
        old.close();

        resize(Map.of(Capacity.MEMBERS, 20));

        Conclave member = sandbox.open();
        Registers registers = Inside.registers(member);
        int now = NameTable.named(registers, Inside.layout(member).names(), 0).at();
        assertThat(registers.read(now + TableLayout.KEY)).isEqualTo(200 << 8 | 3);
        assertThat(registers.read(now + TableLayout.NAME)).isEqualTo(0xFF00F8);
        assertThat(registers.read(Inside.layout(member).nameEntry().leaseToken(now)))
                .isEqualTo(42);
    }

    @Test
    void aJoinerThatHasNoSlotYetCountsAsAUser() {
        create(Strategy.COMBINED).close();

        Conclave joiner = sandbox.open(builder -> builder.engine(Inside.host(storage -> {
            assertThatThrownBy(() -> resize(Map.of(Capacity.NAMES, 9))).hasMessageContaining("is joining");
            assertThatThrownBy(() -> Delete.execute(location(), null)).hasMessageContaining("is joining");
            return storage.registers();
        })));

        assertThat(joiner.status().settings().names()).isEqualTo(8);
    }

    @Test
    void theMismatchErrorNamesTheCommands() {
        create(Strategy.COMBINED);

        assertThatThrownBy(() -> sandbox.builder().names(9).open())
                .isInstanceOf(SettingMismatchException.class)
                .hasMessageContainingAll("conclave.jar resize", "conclave.jar delete");
    }
}
