package dev.conclave.offheap.primitives.semaphore;

import static dev.conclave.offheap.format.TableLayout.PINS;
import static dev.conclave.offheap.primitives.TableModel.INSIDE;
import static dev.conclave.offheap.primitives.TableModel.LAYOUT;
import static dev.conclave.offheap.primitives.TableModel.require;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Ending;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scenario.Program;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.TableModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Members that name different numbers of permits and take one, while one crashes and the main entry is reclaimed. */
class CapacityTest {
    enum Flaw {
        NONE,
        NO_LOOK_AFTER_PINNING,
        NO_WARNING_BEFORE_THE_SCAN,
        NO_SCAN_FOR_USERS
    }

    private static final int MAIN = 0;
    private static final int FIRST_PERMIT = 1;

    @ParameterizedTest
    @CsvSource({"1,1", "1,2", "12,2"})
    void neverHasTooManyHoldersInAnyScheduleOfTwoMembers(String first, String second) {
        Explorer.exhaust(new Play(Flaw.NONE, List.of(first, second)).scenario(MAIN));
    }

    @Test
    void neverHasTooManyHoldersAmongThreeMembers() {
        Scenario scenario = new Play(Flaw.NONE, List.of("122", "212", "221")).scenario(0, 1, 0, 2, 0, 0);
        Explorer.sample(scenario, Scheduler.bursts(6), Explorer.LONG ? 200_000 : 2_000);
    }

    @ParameterizedTest
    @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
    void eachBrokenRuleIsCaught(Flaw flaw) {
        assertThatThrownBy(() -> Explorer.exhaust(new Play(flaw, List.of("1", "2")).scenario()))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("More permits are out");
    }

    /** {@code INSIDE} holds the number that a holder has named. */
    private record Play(Flaw flaw, List<String> scripts) {
        Scenario scenario(int... reclaimed) {
            List<Program> members = Stream.<Program>generate(() -> this::run)
                    .limit(scripts.size())
                    .toList();
            return TableModel.scenario(FIRST_PERMIT + 2, members, reclaimed).checking(this::anyNumberCanBeNamedNext);
        }

        private Capacity capacity(Registers registers) {
            return new Capacity(registers, LAYOUT, TableModel.roster(registers, scripts.size()));
        }

        private long run(Actor self) {
            for (char permits : scripts.get(self.index()).toCharArray()) {
                TableModel.forgetting(self, () -> use(self, permits - '0'));
            }
            return 0;
        }

        private void use(Actor self, int permits) {
            Entry main = TableModel.open(self, MAIN);
            Capacity capacity = capacity(self);
            TableModel.forgetting(self, () -> {
                if (!capacity.is(main, permits)) {
                    TableModel.locked(
                            self, main, () -> capacity(flawed(self, main)).change(main, permits));
                }
            });
            if (capacity.is(main, permits)) {
                TableModel.pinned(self, main, SharedPins.TARGET, () -> {
                    if (flaw == Flaw.NO_LOOK_AFTER_PINNING || capacity.is(main, permits)) {
                        Entry permit = TableModel.open(self, FIRST_PERMIT + self.roll(permits));
                        TableModel.locked(self, permit, () -> hold(self, capacity, main, permits));
                    }
                });
            }
        }

        private void hold(Actor self, Capacity capacity, Entry main, int permits) {
            self.atomically(memory -> {
                memory[INSIDE + self.index()] = permits;
                long[] holders = Arrays.stream(memory, INSIDE, INSIDE + scripts.size())
                        .filter(named -> named != 0)
                        .toArray();
                require(
                        Arrays.stream(holders).allMatch(named -> holders.length <= named),
                        "More permits are out than named");
                return 0;
            });
            require(flaw != Flaw.NONE || capacity.wasAgreedAs(main, permits), "A sibling thread would be turned away");
            self.write(INSIDE + self.index(), 0);
        }

        private Registers flawed(Actor self, Entry main) {
            return new Registers() {
                private boolean warned;

                @Override
                public long read(int index) {
                    boolean isPin = index >= main.at() + PINS && index < main.at() + PINS + scripts.size();
                    return isPin && flaw == Flaw.NO_SCAN_FOR_USERS ? 0 : self.read(index);
                }

                @Override
                public void write(int index, long value) {
                    if (warned || flaw != Flaw.NO_WARNING_BEFORE_THE_SCAN) {
                        self.write(index, value);
                    }
                    warned = true;
                }
            };
        }

        private void anyNumberCanBeNamedNext(Ending end) {
            Entry main = TableModel.find(end.memory(), MAIN);
            if (main != null) {
                Capacity capacity = capacity(end.memory());
                assertThat(capacity.inUse(main)).isZero();
                capacity.change(main, 7);
                assertThat(capacity.is(main, 7)).isTrue();
            }
        }
    }
}
