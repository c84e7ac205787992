package dev.conclave.offheap.names;

import static dev.conclave.offheap.format.TableLayout.PINS;
import static dev.conclave.offheap.format.TableLayout.STATE;
import static dev.conclave.offheap.format.TableLayout.TOKEN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Ending;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.names.NameTable.Placement;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Threads that each use a few names of a tiny table: find or insert, pin, validate, take a token, unpin. The lock
 * itself is core's, so here its critical section is atomic and only the directory's promises are checked: a pinned name
 * keeps its entry, a name has one entry, tokens rise, and a dead holder's record stays.
 */
final class NameTableScenario {
    /** A rule of the protocol, broken on purpose. */
    enum Flaw {
        NONE,
        NO_CHECK_AFTER_PINNING,
        NO_PIN_SCAN_AFTER_MARKING,
        NO_TOKEN_FLOOR,
        NO_LOOK_FOR_RIVALS,
        NO_CARE_FOR_DEAD_OWNERS,
        LOCAL_LOCK_BY_NAME
    }

    /** One thread of a member, and the names that it uses in turn, one letter each. */
    record Script(int slot, String names) {}

    private static final int SLOTS = 3;
    private static final int NAMES = 3;
    private static final int OWNER = TOKEN + 1;

    // The test's own registers: per slot, per name, and per slot and entry.
    private static final int HAND = 0;
    private static final int FLOOR = 1;
    private static final int DEAD = 2;
    private static final int INSERTING = DEAD + SLOTS;
    private static final int LAST_TOKEN = INSERTING + SLOTS;
    private static final int HOLDER = LAST_TOKEN + NAMES;
    private static final int GATES = HOLDER + NAMES;
    private static final int TABLE = GATES + SLOTS * NAMES;

    private final TableLayout table;
    private final List<Script> scripts;
    private final Flaw flaw;
    private final int retries;

    /** With {@code retries} above zero, a thread is cut off when one insert has claimed an entry that often. */
    NameTableScenario(int entries, Flaw flaw, int retries, Script... scripts) {
        this.table = new TableLayout(TABLE, 1, entries, entries, PINS + SLOTS, HAND, FLOOR);
        this.scripts = List.of(scripts);
        this.flaw = flaw;
        this.retries = retries;
    }

    /** Only members of one thread may crash, since a crash ends a single process of the explorer. */
    Scenario withCrashes(int crashes) {
        return Scenario.of((int) table.end(), scripts.size(), this::run)
                .withCrashes(
                        crashes,
                        (process, memory) -> memory[DEAD + scripts.get(process).slot()] = 1)
                .checking(this::noEntryIsLost);
    }

    private static Name name(int number) {
        return new Name(Kind.LOCK, String.valueOf((char) ('a' + number)));
    }

    private static Roster roster(Registers registers, int slots) {
        return new Roster() {
            @Override
            public int slotsUsed() {
                return slots;
            }

            @Override
            public boolean isPresent(int slot, long incarnation) {
                return incarnation == 2 || registers.read(DEAD + slot) == 0;
            }
        };
    }

    private int slotsUsed() {
        return 1 + scripts.stream().mapToInt(Script::slot).max().orElseThrow();
    }

    private long run(Actor self) {
        Script script = scripts.get(self.index());
        for (char letter : script.names().toCharArray()) {
            self.summarize(() -> {
                use(self, script.slot(), letter - 'a');
                return 0;
            });
        }
        return 0;
    }

    private void use(Actor self, int slot, int name) {
        Roster roster = roster(self, slotsUsed());
        boolean hasSibling =
                scripts.stream().filter(script -> script.slot() == slot).count() > 1;
        NameTable directory = new NameTable(
                new Flawed(self),
                table,
                0,
                roster,
                MemberId.of(slot, 1),
                entry -> flaw != Flaw.NO_CARE_FOR_DEAD_OWNERS && self.read(entry + OWNER) != 0);
        LongConsumer take = local -> {
            if (hasSibling) {
                self.when(memory -> memory[(int) local] == 0, memory -> memory[(int) local] = 1);
            }
        };
        LongConsumer leave = local -> {
            if (hasSibling) {
                self.write((int) local, 0);
            }
        };
        take.accept(INSERTING + slot);
        long found = self.summarize(() -> {
            Entry entry = directory.findOrInsert(name(name), anywhere(self));
            return entry == null ? -1 : entry.generation() * NAMES + entry.index();
        });
        leave.accept(INSERTING + slot);
        if (found < 0) {
            return;
        }
        Entry entry = new Entry((int) (found % NAMES), table.entry((int) (found % NAMES)), found / NAMES);
        int gate = GATES + slot * NAMES + (flaw == Flaw.LOCAL_LOCK_BY_NAME ? name : entry.index());
        Pins pins = new Pins(roster, slot, 1);
        take.accept(gate);
        pins.pin(self, entry.at() + PINS, 0);
        if (flaw == Flaw.NO_CHECK_AFTER_PINNING || self.summarize(() -> directory.revive(entry) ? 1 : 0) == 1) {
            hold(self, slot, name, entry);
        }
        pins.unpin(self, entry.at() + PINS);
        leave.accept(gate);
    }

    private void hold(Actor self, int slot, int name, Entry entry) {
        self.atomically(memory -> {
            requireOwnEntry(memory, name, entry);
            require(memory[HOLDER + name] == memory[entry.at() + OWNER], "The holder's record was lost");
            return 0;
        });
        self.when(
                memory -> memory[entry.at() + OWNER] == 0 || memory[DEAD + (int) memory[entry.at() + OWNER] - 1] == 1,
                memory -> {
                    requireOwnEntry(memory, name, entry);
                    require(++memory[entry.at() + TOKEN] > memory[LAST_TOKEN + name], "A token went back");
                    memory[LAST_TOKEN + name] = memory[entry.at() + TOKEN];
                    memory[HOLDER + name] = slot + 1L;
                    memory[entry.at() + OWNER] = slot + 1L;
                    return 0;
                });
        self.atomically(memory -> {
            memory[HOLDER + name] = 0;
            memory[entry.at() + OWNER] = 0;
            return 0;
        });
    }

    private void requireOwnEntry(long[] memory, int name, Entry mine) {
        boolean sameGeneration = memory[mine.at() + TableLayout.GENERATION] == mine.generation();
        require(sameGeneration && bears(memory, mine.at(), name), "An entry was taken from its user");
        for (int i = 0; i < table.entries(); i++) {
            require(i == mine.index() || !bears(memory, table.entry(i), name), "A name has two entries");
        }
    }

    private static boolean bears(long[] memory, int entry, int name) {
        return State.isNamed(memory[entry + STATE]) && memory[entry + TableLayout.NAME] == 'a' + name;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }

    private Placement anywhere(Registers registers) {
        return new Placement() {
            private int claims;

            @Override
            public int from() {
                return 0;
            }

            @Override
            public int to() {
                return table.entries();
            }

            @Override
            public void prepare(Entry entry) {
                if (registers instanceof Actor self && retries > 0 && ++claims > retries) {
                    self.cutOff();
                }
                if (flaw == Flaw.NO_CARE_FOR_DEAD_OWNERS) {
                    registers.write(entry.at() + OWNER, 0);
                }
            }
        };
    }

    /** Whatever the crashes left, a newcomer can fill every entry that holds no dead holder's record. */
    private void noEntryIsLost(Ending end) {
        CasRegisters memory = (CasRegisters) end.memory();
        NameTable directory = new NameTable(
                memory, table, 0, roster(memory, slotsUsed()), MemberId.of(0, 2), at -> memory.read(at + OWNER) != 0);
        Entry entry;
        for (int fresh = NAMES; (entry = directory.findOrInsert(name(fresh), anywhere(memory))) != null; fresh++) {
            memory.write(entry.at() + OWNER, 1);
        }
        for (int i = 0; i < table.entries(); i++) {
            assertThat(memory.read(table.entry(i) + OWNER))
                    .as("the use of entry %d", i)
                    .isNotZero();
        }
    }

    /** The registers as the directory sees them. A flaw is planted by hiding what one of its checks would read. */
    private final class Flawed implements CasRegisters {
        private final Actor self;
        private boolean marked;
        private boolean published;

        Flawed(Actor self) {
            this.self = self;
        }

        @Override
        public long read(int index) {
            boolean isCell = index >= TABLE && index < table.entry(0);
            boolean isPin = index >= table.entry(0) && (index - table.entry(0)) % table.entrySize() >= PINS;
            boolean hidden = switch (flaw) {
                case NO_PIN_SCAN_AFTER_MARKING -> marked && isPin;
                case NO_TOKEN_FLOOR -> index == FLOOR;
                case NO_LOOK_FOR_RIVALS -> published && isCell;
                default -> false;
            };
            return hidden ? 0 : self.read(index);
        }

        @Override
        public void write(int index, long value) {
            self.write(index, value);
        }

        @Override
        public boolean compareAndSet(int index, long expected, long value) {
            if (flaw == Flaw.NO_TOKEN_FLOOR && index == FLOOR) {
                return true;
            }
            boolean done = self.compareAndSet(index, expected, value);
            marked |= index >= table.entry(0) && State.status(value) == State.MARKED;
            published |= done && index >= TABLE && index < table.entry(0);
            return done;
        }
    }
}
