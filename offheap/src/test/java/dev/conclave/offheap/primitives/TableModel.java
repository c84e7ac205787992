package dev.conclave.offheap.primitives;

import static dev.conclave.offheap.format.NameEntry.OWNER;
import static dev.conclave.offheap.format.TableLayout.GENERATION;
import static dev.conclave.offheap.format.TableLayout.PINS;
import static dev.conclave.offheap.format.TableLayout.STATE;

import dev.conclave.DomainSettings;
import dev.conclave.Strategy;
import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scenario.Program;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The ground on which the explorer runs a protocol that is built on names, pins and locks. Those have searches of their
 * own, so here finding, reclaiming and winning are one step each. Each process is a member, and one more stands for the
 * last release: at any moment it reclaims an entry that is neither pinned nor an unexpired lease. A name that comes
 * back gets another entry.
 */
public final class TableModel {
    public static final NameEntry LAYOUT =
            new DomainLayout(new DomainSettings(3, 1, 0, 0, Strategy.WAIT_FREE, 1)).nameEntry();

    private static final int SLOTS = 3;
    private static final int NAMES = 4;
    private static final long LIVE = 3;

    /** Per member, for the test: what it is in the middle of. A crash clears it. */
    public static final int INSIDE = 0;

    /** One register for the test. */
    public static final int NOTE = INSIDE + SLOTS;

    private static final int DEAD = NOTE + 1;

    /** Per name, how often it has been given an entry or lost one. So it has one while this is odd. */
    private static final int CHANGES = DEAD + SLOTS + 1;

    private static final int ENTRIES = CHANGES + NAMES;

    private TableModel() {}

    /** One member may crash. The release tries to reclaim each of {@code reclaimed} in turn. */
    public static Scenario scenario(int names, List<Program> members, int... reclaimed) {
        List<Program> programs = new ArrayList<>(members);
        programs.add(self -> {
            for (int name : reclaimed) {
                self.atomically(memory -> reclaim(memory, name));
            }
            return 0;
        });
        return Scenario.of(ENTRIES + 2 * names * LAYOUT.size(), programs).withCrashes(1, (process, memory) -> {
            if (process < members.size()) {
                memory[DEAD + process] = 1;
                memory[INSIDE + process] = 0;
            }
        });
    }

    public static long id(int slot) {
        return MemberId.of(slot, 1);
    }

    public static Roster roster(Registers registers, int members) {
        return new Roster() {
            @Override
            public int slotsUsed() {
                return members;
            }

            @Override
            public boolean isPresent(int slot, long incarnation) {
                return registers.read(DEAD + slot) == 0;
            }
        };
    }

    public static boolean hasAnyDied(long[] memory) {
        return memory[DEAD] + memory[DEAD + 1] + memory[DEAD + 2] > 0;
    }

    private static Entry entry(int name, long changes) {
        int index = 2 * name + (int) (changes / 2 % 2);
        return new Entry(index, ENTRIES + index * LAYOUT.size(), changes);
    }

    /** Returns null if the name has no entry. */
    public static Entry find(Registers registers, int name) {
        long changes = registers.read(CHANGES + name);
        return changes % 2 == 1 ? entry(name, changes) : null;
    }

    public static Entry open(Actor self, int name) {
        return entry(name, self.atomically(memory -> {
            if (memory[CHANGES + name] % 2 == 0) {
                Entry entry = entry(name, ++memory[CHANGES + name]);
                memory[entry.at() + STATE] = LIVE;
                memory[entry.at() + GENERATION] = entry.generation();
            }
            return memory[CHANGES + name];
        }));
    }

    private static long reclaim(long[] memory, int name) {
        int at = entry(name, memory[CHANGES + name]).at();
        boolean kept = memory[CHANGES + name] % 2 == 0 || memory[LAYOUT.leaseExpiry(at)] > System.currentTimeMillis();
        for (int slot = 0; slot < SLOTS; slot++) {
            kept |= memory[at + PINS + slot] != 0 && memory[DEAD + slot] == 0;
        }
        if (!kept) {
            memory[at + GENERATION] = ++memory[CHANGES + name];
            memory[at + OWNER] = 0;
            memory[LAYOUT.leaseToken(at)] = 0;
            memory[LAYOUT.leaseExpiry(at)] = 0;
        }
        return 0;
    }

    /** Pins an entry, and runs {@code inside} if it still has its name. */
    public static void pinned(Actor self, Entry entry, int target, Runnable inside) {
        Pins pins = new Pins(roster(self, SLOTS), self.index(), 1);
        pins.pin(self, entry.at() + PINS, target);
        if (self.read(entry.at() + GENERATION) == entry.generation()) {
            inside.run();
        }
        pins.unpin(self, entry.at() + PINS);
    }

    /** Runs {@code inside} under an entry's lock, if it still has its name. */
    public static void locked(Actor self, Entry entry, Runnable inside) {
        int owner = entry.at() + OWNER;
        pinned(self, entry, 0, () -> {
            self.when(
                    memory -> memory[owner] == 0 || memory[DEAD + (int) memory[owner] - 1] == 1,
                    memory -> memory[owner] = self.index() + 1L);
            inside.run();
            self.write(owner, 0);
        });
    }

    /** Runs steps that leave nothing behind in the process, so that the search can merge the ways through them. */
    public static void forgetting(Actor self, Runnable steps) {
        self.summarize(() -> {
            steps.run();
            return 0;
        });
    }

    /** Plants a bug: the registers that {@code lost} picks by their offset in an entry are never written. */
    public static Registers losingWrites(Registers real, IntPredicate lost) {
        return new Registers() {
            @Override
            public long read(int index) {
                return real.read(index);
            }

            @Override
            public void write(int index, long value) {
                if (!lost.test((index - ENTRIES) % LAYOUT.size())) {
                    real.write(index, value);
                }
            }
        };
    }

    /** Plants a bug: whoever reads a generation here sees the one that it expects. */
    public static Registers blindToReclaiming(Registers real, Entry expected) {
        return new Registers() {
            @Override
            public long read(int index) {
                return index == expected.at() + GENERATION ? expected.generation() : real.read(index);
            }

            @Override
            public void write(int index, long value) {
                real.write(index, value);
            }
        };
    }

    public static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
