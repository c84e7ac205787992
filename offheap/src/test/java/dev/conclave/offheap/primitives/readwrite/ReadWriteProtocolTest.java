package dev.conclave.offheap.primitives.readwrite;

import static dev.conclave.offheap.format.TableLayout.PINS;
import static dev.conclave.offheap.primitives.TableModel.INSIDE;
import static dev.conclave.offheap.primitives.TableModel.LAYOUT;
import static dev.conclave.offheap.primitives.TableModel.NOTE;
import static dev.conclave.offheap.primitives.TableModel.require;
import static dev.conclave.offheap.primitives.readwrite.ReadWriteProtocol.NOBODY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Ending;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scenario.Program;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.TableModel;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Members that read (r), write (w), and write and downgrade (d), while one crashes and their entries are reclaimed. */
class ReadWriteProtocolTest {
    enum Flaw {
        NONE,
        READER_LOOKS_BEFORE_PINNING,
        READER_TRUSTS_A_RECLAIMED_ENTRY,
        WRITER_LOOKS_BEFORE_ANNOUNCING,
        WRITER_LEAVES_NO_MARK
    }

    private static final int MAIN = 0;
    private static final int FIRST_STRIPE = 1;
    private static final long READING = 1;
    private static final long WRITING = 2;

    @ParameterizedTest
    @CsvSource({"r,w", "rr,d", "wr,w"})
    void keepsItsPromisesInEveryScheduleOfTwoMembers(String first, String second) {
        Explorer.exhaust(new Play(Flaw.NONE, List.of(first, second)).scenario(MAIN, FIRST_STRIPE));
    }

    @Test
    void keepsItsPromisesAmongThreeMembers() {
        Scenario scenario = new Play(Flaw.NONE, List.of("rwr", "drw", "wrd")).scenario(0, 1, 2, 3, 0, 1, 2, 3, 0);
        Explorer.sample(scenario, Scheduler.bursts(6), Explorer.LONG ? 200_000 : 2_000);
    }

    @ParameterizedTest
    @CsvSource({
        "READER_LOOKS_BEFORE_PINNING,met a",
        "READER_TRUSTS_A_RECLAIMED_ENTRY,met a",
        "WRITER_LOOKS_BEFORE_ANNOUNCING,met a",
        "WRITER_LEAVES_NO_MARK,was not told"
    })
    void eachBrokenRuleIsCaught(Flaw flaw, String complaint) {
        assertThatThrownBy(() -> Explorer.exhaust(new Play(flaw, List.of("r", "w")).scenario(MAIN)))
                .isInstanceOf(Violation.class)
                .hasMessageContaining(complaint);
    }

    /** {@code NOTE} is set from when a writer begins to change things until one has finished. */
    private record Play(Flaw flaw, List<String> scripts) {
        Scenario scenario(int... reclaimed) {
            List<Program> members = Stream.<Program>generate(() -> this::run)
                    .limit(scripts.size())
                    .toList();
            return TableModel.scenario(FIRST_STRIPE + scripts.size(), members, reclaimed)
                    .checking(this::nobodyIsLeftInTheWay);
        }

        private ReadWriteProtocol protocol(Registers registers, int slot) {
            return new ReadWriteProtocol(
                    registers, LAYOUT, TableModel.roster(registers, scripts.size()), TableModel.id(slot));
        }

        private long run(Actor self) {
            for (char step : scripts.get(self.index()).toCharArray()) {
                TableModel.forgetting(self, step == 'r' ? () -> read(self) : () -> write(self, step == 'd'));
            }
            return 0;
        }

        private void read(Actor self) {
            Entry main = TableModel.open(self, MAIN);
            ReadWriteProtocol protocol = protocol(
                    flaw == Flaw.READER_TRUSTS_A_RECLAIMED_ENTRY ? TableModel.blindToReclaiming(self, main) : self,
                    self.index());
            boolean early = flaw == Flaw.READER_LOOKS_BEFORE_PINNING && protocol.writer(main) == NOBODY;
            inOwnStripe(self, () -> {
                if (early || protocol.writer(main) == NOBODY) {
                    beReading(self);
                }
            });
        }

        private void inOwnStripe(Actor self, Runnable inside) {
            int stripe = FIRST_STRIPE + protocol(self, self.index()).ownStripe();
            TableModel.pinned(
                    self, TableModel.open(self, stripe), SharedPins.TARGET, () -> TableModel.forgetting(self, inside));
        }

        private void beReading(Actor self) {
            enter(self, READING);
            Entry main = TableModel.find(self, MAIN);
            requireTold(self, main != null && protocol(self, self.index()).mark(main) != Mark.NONE);
            self.write(INSIDE + self.index(), 0);
        }

        private void write(Actor self, boolean downgrade) {
            ReadWriteProtocol protocol = protocol(
                    TableModel.losingWrites(
                            self, at -> flaw == Flaw.WRITER_LEAVES_NO_MARK && at == LAYOUT.leaseExpiry(0)),
                    self.index());
            Entry main = TableModel.open(self, MAIN);
            Entry stripe = downgrade ? TableModel.open(self, FIRST_STRIPE + protocol.ownStripe()) : null;
            Pins pins = new Pins(TableModel.roster(self, scripts.size()), self.index(), 1);
            boolean[] reads = {false};
            TableModel.locked(self, main, () -> {
                boolean early = flaw == Flaw.WRITER_LOOKS_BEFORE_ANNOUNCING && hasNoReader(self, protocol);
                protocol.announceWriter(main);
                if (early || hasNoReader(self, protocol)) {
                    boolean told = protocol.beginWriting(main);
                    enter(self, WRITING);
                    requireTold(self, told);
                    self.write(NOTE, 1);
                    self.atomically(memory -> memory[NOTE] = memory[INSIDE + self.index()] = 0);
                    if (downgrade) {
                        pins.pin(self, stripe.at() + PINS, SharedPins.TARGET);
                        reads[0] = NameTable.isNamed(self, stripe);
                    }
                    protocol.endWriting(main);
                }
                protocol.withdrawWriter(main);
            });
            if (reads[0]) {
                beReading(self);
            }
            if (downgrade) {
                pins.unpin(self, stripe.at() + PINS);
            }
        }

        private static boolean hasNoReader(Actor self, ReadWriteProtocol protocol) {
            return 0
                    == self.summarize(() ->
                            protocol.stripeWithReader(stripe -> TableModel.find(self, FIRST_STRIPE + stripe)) == null
                                    ? 0
                                    : 1);
        }

        private void enter(Actor self, long as) {
            self.atomically(memory -> {
                for (int other = 0; other < scripts.size(); other++) {
                    require(memory[INSIDE + other] != WRITING, "Somebody met a writer");
                    require(memory[INSIDE + other] != READING || as == READING, "A writer met a reader");
                }
                memory[INSIDE + self.index()] = as;
                return 0;
            });
        }

        private static void requireTold(Actor self, boolean told) {
            self.atomically(memory -> {
                require(told || memory[NOTE] == 0, "Somebody was not told of a dead writer");
                require(!told || TableModel.hasAnyDied(memory), "Somebody was told of a death that did not happen");
                return 0;
            });
        }

        private void nobodyIsLeftInTheWay(Ending end) {
            ReadWriteProtocol protocol = protocol(end.memory(), 0);
            Entry main = TableModel.find(end.memory(), MAIN);
            assertThat(main == null ? NOBODY : protocol.writer(main)).isEqualTo(NOBODY);
            assertThat(protocol.stripeWithReader(stripe -> TableModel.find(end.memory(), FIRST_STRIPE + stripe)))
                    .isNull();
        }
    }
}
