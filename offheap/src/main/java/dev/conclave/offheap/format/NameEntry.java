package dev.conclave.offheap.format;

import dev.conclave.DomainSettings;
import dev.conclave.core.election.Backoff;
import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.lock.ReusableLock;
import dev.conclave.core.register.Registers;
import java.util.concurrent.ThreadLocalRandom;

/**
 * An entry of the names table, which serves a lock, an election, a lease or a test-and-set object. All that an
 * uncontended acquisition checks, from the state to the current bank, shares one cache line.
 *
 * <pre>
 *    0  as in TableLayout
 *   36  owner        the member that holds the lock, or died holding it
 *   37  since        when it acquired, in ms
 *   38  hint         the waiter that others should defer to
 *   39  the lock     current bank, pins, three banks; a test-and-set object is its bank 0
 *       leader, leader since, lease token, lease expiry
 *       candidates   per slot: incarnation, standing
 * </pre>
 */
public final class NameEntry {
    public static final int OWNER = TableLayout.OWN;
    public static final int SINCE = OWNER + 1;
    public static final int HINT = SINCE + 1;
    public static final int LOCK = TableLayout.PINS - ReusableLock.PINS;

    private static final int BANKS = 3;

    private final TestAndSet bank;
    private final ReusableLock lock;
    private final int afterLock;
    private final int size;

    NameEntry(DomainSettings settings) {
        int n = settings.members();
        bank = switch (settings.strategy()) {
            case COMBINED -> TestAndSet.combined(n, settings.chainLength());
            case WAIT_FREE -> TestAndSet.waitFree(n);
            case OBSTRUCTION_FREE -> TestAndSet.obstructionFree(n, new RandomSpin());
        };
        lock = new ReusableLock(n, BANKS, bank);
        afterLock = LOCK + lock.size();
        size = DomainLayout.wholeLines(afterLock + 4 + 2 * n);
    }

    public TestAndSet bank() {
        return bank;
    }

    public ReusableLock lock() {
        return lock;
    }

    /** Where the one bank of a test-and-set object begins. */
    public int onlyBank(int entry) {
        return lock.bankAt(entry + LOCK, 0);
    }

    public int leader(int entry) {
        return entry + afterLock;
    }

    public int leaderSince(int entry) {
        return leader(entry) + 1;
    }

    public int leaseToken(int entry) {
        return leader(entry) + 2;
    }

    public int leaseExpiry(int entry) {
        return leader(entry) + 3;
    }

    public int candidate(int entry, int slot) {
        return leader(entry) + 4 + 2 * slot;
    }

    public int standing(int entry, int slot) {
        return candidate(entry, slot) + 1;
    }

    public int size() {
        return size;
    }

    /** Readies an entry for a new name. Pins and candidates need nothing: those that are left are dead members'. */
    public void reset(Registers registers, int entry) {
        // Release writes are enough: the write that makes the entry visible comes later.
        for (int i = entry + OWNER; i <= entry + HINT; i++) {
            registers.writeRelease(i, 0);
        }
        for (int i = leader(entry); i <= leaseExpiry(entry); i++) {
            registers.writeRelease(i, 0);
        }
        lock.clear(registers, entry + LOCK);
    }

    boolean looksSound(Registers registers, int entry) {
        long current = registers.read(entry + LOCK);
        return current >= 0 && current < BANKS && registers.read(entry + TableLayout.TOKEN) >= 0;
    }

    /** Spins for a random time whose bound doubles with each obstruction. */
    private static final class RandomSpin implements Backoff {
        @Override
        public void pause(int obstructions) {
            for (int i = ThreadLocalRandom.current().nextInt(16 << Math.min(obstructions, 10)); i > 0; i--) {
                Thread.onSpinWait();
            }
        }
    }
}
