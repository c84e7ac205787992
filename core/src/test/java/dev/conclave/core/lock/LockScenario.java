package dev.conclave.core.lock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.core.election.Outcome;
import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Ending;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.register.Registers;
import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Members that each try a lock a few times. A crashed member's slot is freed, and taken by a successor.
 *
 * <p>Processes 0 to n - 1 are the first members, and n to 2n - 1 their successors. After the lock's registers come the
 * holder, the token, then how often each slot's member has died.
 */
final class LockScenario {
    final Set<Outcome> outcomes = EnumSet.noneOf(Outcome.class);

    private final int n;
    private final int tries;
    private final ReusableLock lock;
    private final Shortcut shortcut;
    private final int holder;
    private final int token;
    private final int deaths;

    private int keepers;

    /** Whether any member took its round back. */
    boolean resumed;

    /** What a member remembers between tries. */
    private record Memory(int triesLeft, int keptBank, long token) {}

    LockScenario(int n, int tries, int banks, TestAndSet bank, Shortcut shortcut) {
        this.n = n;
        this.tries = tries;
        this.lock = new ReusableLock(n, banks, bank);
        this.shortcut = shortcut;
        this.holder = lock.size();
        this.token = holder + 1;
        this.deaths = token + 1;
    }

    /** Lets the members of the first slots keep their rounds whenever they like. The rest follow release 0.1.0. */
    LockScenario withKeepers(int count) {
        keepers = count;
        return this;
    }

    Scenario withCrashes(int crashes) {
        return Scenario.of(deaths + n, crashes == 0 ? n : 2 * n, this::run)
                .withCrashes(crashes, (process, memory) -> {
                    memory[deaths + process % n]++;
                    if (memory[holder] == process + 1) {
                        memory[holder] = 0;
                    }
                })
                .checking(this::aNewcomerCanLock);
    }

    private Pins pins(Registers registers, int slot, long incarnation) {
        Roster roster = new Roster() {
            @Override
            public int slotsUsed() {
                return n;
            }

            @Override
            public boolean isPresent(int other, long itsIncarnation) {
                return registers.read(deaths + other) < itsIncarnation;
            }
        };
        return new Pins(roster, slot, incarnation);
    }

    private long run(Actor self) {
        int slot = self.index() % n;
        boolean isSuccessor = self.index() >= n;
        if (isSuccessor) {
            self.when(memory -> memory[deaths + slot] == 1, memory -> 0);
        }
        Pins me = pins(self, slot, isSuccessor ? 2 : 1);
        self.loop(
                new Memory(isSuccessor ? 1 : tries, ReusableLock.NO_BANK, 0),
                memory -> memory.triesLeft() == 0,
                memory -> tryOnce(self, me, memory));
        return 0;
    }

    private Memory tryOnce(Actor self, Pins me, Memory before) {
        Memory after = new Memory(before.triesLeft() - 1, ReusableLock.NO_BANK, 0);
        int bank = resume(self, me, before) ? before.keptBank() : win(self, me);
        if (bank == ReusableLock.NO_BANK) {
            return after;
        }
        long mine = hold(self);
        if (me.slot() < keepers && self.flip()) {
            lock.abandon(self, 0, me);
            return new Memory(after.triesLeft(), bank, mine);
        }
        release(self, me, bank);
        return after;
    }

    private boolean resume(Actor self, Pins me, Memory memory) {
        if (memory.keptBank() == ReusableLock.NO_BANK) {
            return false;
        }
        Registers seen = switch (shortcut) {
            case RESUMING_WITHOUT_THE_TOKEN -> Shortcut.assuming(self, token, token + 1, memory.token());
            case RESUMING_BY_AN_EARLY_TOKEN -> Shortcut.assuming(self, token, token + 1, self.read(token));
            case RESUMING_WITHOUT_THE_PIN_SCAN -> Shortcut.assuming(self, ReusableLock.PINS, ReusableLock.PINS + n, 0);
            default -> self;
        };
        boolean won = lock.resume(seen, 0, me, memory.keptBank(), token, memory.token());
        resumed |= won;
        return won;
    }

    private int win(Actor self, Pins me) {
        Registers pinning =
                shortcut == Shortcut.NO_CHECK_AFTER_PINNING ? Shortcut.assuming(self, 0, 1, self.read(0)) : self;
        int bank = lock.pinCurrent(pinning, 0, me);
        if (bank == ReusableLock.NO_BANK) {
            return bank;
        }
        Registers contending =
                shortcut == Shortcut.NO_CHECK_AFTER_THE_PIN_SCAN ? Shortcut.assuming(self, 0, 1, bank) : self;
        long won = self.summarize(() -> {
            Outcome outcome = lock.contend(contending, 0, me, bank, self);
            outcomes.add(outcome);
            return outcome == Outcome.LOST ? 0 : 1;
        });
        return won == 0 ? ReusableLock.NO_BANK : bank;
    }

    /** Returns the hold's token. Only keepers need one, and it multiplies the states. */
    private long hold(Actor self) {
        long mine = keepers == 0 ? 0 : self.read(token) + 1;
        if (keepers > 0) {
            self.write(token, mine);
        }
        self.atomically(memory -> {
            if (memory[holder] != 0) {
                throw new AssertionError("Two holders: processes " + (memory[holder] - 1) + " and " + self.index());
            }
            memory[holder] = self.index() + 1L;
            return 0;
        });
        self.write(holder, 0);
        return mine;
    }

    private void release(Actor self, Pins me, int bank) {
        if (shortcut == Shortcut.UNPINNING_BEFORE_PUBLISHING) {
            me.unpin(self, ReusableLock.PINS);
        }
        Registers releasing = shortcut == Shortcut.CLEARING_A_PINNED_BANK
                ? Shortcut.assuming(self, ReusableLock.PINS, ReusableLock.PINS + n, 0)
                : self;
        lock.release(releasing, 0, me, bank);
    }

    /** Whatever state the others left, a lone member gets the lock at its first try. */
    private void aNewcomerCanLock(Ending end) {
        Pins me = pins(end.memory(), 0, 3);
        int bank = lock.pinCurrent(end.memory(), 0, me);
        assertThat(lock.contend(end.memory(), 0, me, bank, new SplittableRandom(1)::nextInt))
                .isNotEqualTo(Outcome.LOST);
    }
}
