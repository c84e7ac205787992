package dev.conclave.core.lock;

import dev.conclave.core.argument.Range;
import dev.conclave.core.election.Outcome;
import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * A lock whose every round is decided by a one-shot test-and-set object, and which survives a crash at any step.
 *
 * <pre>
 *   [ current | pin per slot | bank 0 | bank 1 | ... ]
 * </pre>
 *
 * To acquire, call {@link #pinCurrent} and, if it returns a bank, {@link #contend}. Between the two, a caller may check
 * whatever else its pin protects. No method waits for another member.
 */
public final class ReusableLock {
    /*
     * A one-shot object cannot be reset in place, because a paused loser may still have a write pending. So rounds move
     * between banks, and "current" names the bank of this round. Mutual exclusion rests on three facts.
     *
     * 1. A member enters a bank only while pinned on it, having seen it current after pinning. A bank is cleared only
     *    by the holder, while not current, after a scan found no pin on it. So nobody is inside a bank that is being
     *    cleared, and each round has at most one winner.
     * 2. Only the holder moves "current", and it stays pinned on its bank until it has done so.
     * 3. A loser takes the round over only if, pinned itself, it sees no other present member pinned on the bank, and
     *    after that sees the bank still current. By 2, a live holder would have shown in one of the two. Of two such
     *    losers, the later to pin sees the other. The door is closed by then, so no later arrival can win.
     *
     * Recovery needs nothing more: a dead holder's pin does not count, so 3 applies.
     *
     * A holder may also abandon its round on purpose, and resume it later. Pinned again, it sees no other present member
     * pinned on that bank, and after that sees the token unchanged. Whoever held the lock meanwhile began in that bank,
     * and changed the token before it unpinned or did anything else, so it would have shown in one of the two. So the
     * bank is still current and its door still closed, and this is a takeover as in 3.
     */

    /** What {@link #pinCurrent} returns if the round ended meanwhile. */
    public static final int NO_BANK = -1;

    /** Where the {@link Pins} begin, relative to the lock. */
    public static final int PINS = 1;

    private static final int CURRENT = 0;

    private final TestAndSet bank;
    private final int banks;
    private final int firstBank;
    private final int bankSize;

    /**
     * Describes a lock for members in {@code slots} slots. With more banks, a release finds a free one more often.
     *
     * @param bank the algorithm of each bank, for at least {@code slots} callers
     * @throws IllegalArgumentException unless {@code banks} is at least one and less than {@link Pins#TARGETS}
     */
    public ReusableLock(int slots, int banks, TestAndSet bank) {
        this.bank = bank;
        this.banks = Range.check("banks", banks, Pins.TARGETS - 1);
        this.firstBank = PINS + slots;
        this.bankSize = bank.size();
    }

    /** Returns the number of registers that one lock takes. */
    public int size() {
        return bankAt(0, banks);
    }

    /** Pins the current bank and returns it, or returns {@link #NO_BANK} and leaves nothing pinned. */
    public int pinCurrent(Registers registers, int at, Pins me) {
        int pinned = current(registers, at);
        me.pin(registers, at + PINS, pinned);
        if (current(registers, at) == pinned) {
            return pinned;
        }
        me.unpin(registers, at + PINS);
        return NO_BANK;
    }

    /** Contends in the pinned bank. The caller then holds the lock and stays pinned, or has lost and is unpinned. */
    public Outcome contend(Registers registers, int at, Pins me, int pinned, Coin coin) {
        Outcome outcome = bank.testAndSet(registers, bankAt(at, pinned), me.slot() + 1, coin);
        if (outcome != Outcome.LOST) {
            return outcome;
        }
        if (!me.isPinnedByOther(registers, at + PINS, pinned) && current(registers, at) == pinned) {
            return Outcome.RECOVERED;
        }
        me.unpin(registers, at + PINS);
        return Outcome.LOST;
    }

    /** Releases the lock that the caller won in bank {@code held}. If no bank is free, the round is left abandoned. */
    public void release(Registers registers, int at, Pins me, int held) {
        for (int next = after(held); next != held; next = after(next)) {
            if (!me.isPinnedByOther(registers, at + PINS, next)) {
                bank.clear(registers, bankAt(at, next));
                // A release write is enough. It comes after the clearing and the critical section on any processor, and
                // no read that may overtake it bears on exclusion: those come after this member's next pin, which is
                // fenced.
                registers.writeRelease(at + CURRENT, next);
                break;
            }
        }
        me.unpin(registers, at + PINS);
    }

    /** Releases the lock, but leaves its round to whoever comes next. That saves the election if it is this member. */
    public void abandon(Registers registers, int at, Pins me) {
        me.unpin(registers, at + PINS);
    }

    /**
     * Takes the lock again in the bank that this member {@linkplain #abandon abandoned}, unless another has held it since
     * or is in the way. On failure it leaves nothing pinned.
     *
     * @param tokenAt a register that every holder raises before it does anything else
     * @param token what this member wrote there when it last held the lock
     */
    public boolean resume(Registers registers, int at, Pins me, int abandoned, int tokenAt, long token) {
        me.pin(registers, at + PINS, abandoned);
        if (!me.isPinnedByOther(registers, at + PINS, abandoned) && registers.read(tokenAt) == token) {
            return true;
        }
        me.unpin(registers, at + PINS);
        return false;
    }

    /** Tells, with reads only, whether the round is open or looks abandoned. The answer is a hint for waiters. */
    public boolean looksAvailable(Registers registers, int at, Pins me) {
        int round = current(registers, at);
        return !bank.isSet(registers, bankAt(at, round)) || !me.isPinnedByOther(registers, at + PINS, round);
    }

    /** Returns the lock to its initial state. No member may be inside it, or enter before this returns. */
    public void clear(Registers registers, int at) {
        for (int i = 0; i < banks; i++) {
            bank.clear(registers, bankAt(at, i));
        }
        registers.write(at + CURRENT, 0);
    }

    /** Returns where a bank begins in the lock that begins at {@code at}. */
    public int bankAt(int at, int index) {
        return at + firstBank + index * bankSize;
    }

    private int after(int index) {
        return index + 1 == banks ? 0 : index + 1;
    }

    private int current(Registers registers, int at) {
        long index = registers.read(at + CURRENT);
        if (index < 0 || index >= banks) {
            throw new IllegalStateException(
                    "The lock's registers are damaged: they name bank " + index + " of " + banks);
        }
        return (int) index;
    }
}
