package dev.conclave.offheap.primitives.lock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.SlotLayout;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;

/**
 * Members that take turns at a lock, and sleep until they are rung for, with no poll to fall back on. The lock itself is one
 * compare-and-swap here, since the line never decides who holds it.
 */
final class WakeUpScenario {
    enum Flaw {
        NONE,
        NO_LOOK_AFTER_ENTERING_THE_LINE,
        LOOKING_FOR_A_SLEEPER_BEFORE_RELEASING,
        NOT_PASSING_THE_TURN_ON
    }

    private static final int SLOTS_AT = DomainLayout.SLOTS_USED + 1;

    private final int members;
    private final int quitters;
    private final Flaw flaw;
    private final SlotLayout layout;
    private final Entry entry;
    private final int holder;
    private final int rings;

    /** The first {@code quitters} members give up where they would sleep, as when their time is up. */
    WakeUpScenario(int members, int quitters, Flaw flaw) {
        this.members = members;
        this.quitters = quitters;
        this.flaw = flaw;
        this.layout = new SlotLayout(SLOTS_AT, members);
        this.entry = new Entry(0, layout.record(members), 1);
        this.holder = entry.at() + NameEntry.OWNER;
        this.rings = entry.at() + TableLayout.PINS;
    }

    Scenario scenario() {
        return Scenario.of(rings + members, members, this::run)
                .checking(end -> assertThat(end.results())
                        .as("Members that do not sleep for ever")
                        .hasSize(members));
    }

    private long run(Actor self) {
        int slot = self.index();
        Slots slots = new Slots(withAllPresent(self), layout);
        WaitingLine line =
                new WaitingLine(slots, (peer, atDoorbell) -> self.write(rings + peer, 1), MemberId.of(slot, 1));
        Turns turns = new Turns(self, slots, line, slot);
        LockState state = new LockState();
        if (self.summarize(() ->
                        acquire(self, turns.begin(entry, state, self.read(entry.at() + TableLayout.TOKEN), 0)) ? 1 : 0)
                == 0) {
            return 0;
        }
        if (flaw == Flaw.LOOKING_FOR_A_SLEEPER_BEFORE_RELEASING) {
            turns.wakeNext(entry, state);
            self.write(holder, 0);
        } else {
            self.write(holder, 0);
            turns.wakeNext(entry, state);
        }
        return 0;
    }

    private boolean acquire(Actor self, Turn turn) {
        boolean served = look(self, turn);
        for (boolean woken = false; !served; woken = true) {
            turn.queue(0, true);
            served = (woken || flaw != Flaw.NO_LOOK_AFTER_ENTERING_THE_LINE) && look(self, turn);
            if (served || self.index() < quitters) {
                break;
            }
            self.when(memory -> memory[rings + self.index()] != 0, memory -> memory[rings + self.index()] = 0);
        }
        turn.leaveLine();
        if (flaw != Flaw.NOT_PASSING_THE_TURN_ON) {
            turn.end(served, 0);
        }
        return served;
    }

    private boolean look(Actor self, Turn turn) {
        return !turn.mustDefer(0)
                && self.atomically(memory -> {
                            if (memory[holder] != 0) {
                                return 0;
                            }
                            memory[entry.at() + TableLayout.TOKEN]++;
                            memory[holder] = 1;
                            return 1;
                        })
                        == 1;
    }

    /** Answers the reads of the slots without a step. */
    private CasRegisters withAllPresent(Actor self) {
        return new CasRegisters() {
            @Override
            public long read(int index) {
                return index == DomainLayout.SLOTS_USED ? members : index < layout.record(0) ? 1 : self.read(index);
            }

            @Override
            public void write(int index, long value) {
                self.write(index, value);
            }

            @Override
            public boolean compareAndSet(int index, long expected, long value) {
                throw new AssertionError("The line takes reads and writes only");
            }
        };
    }
}
