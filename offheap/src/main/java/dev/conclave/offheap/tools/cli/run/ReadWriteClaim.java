package dev.conclave.offheap.tools.cli.run;

import dev.conclave.FencedReadWriteLock;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import dev.conclave.offheap.tools.cli.run.Namesakes.Plain;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/** One side of a read-write lock. */
final class ReadWriteClaim implements Claim {
    private final FencedReadWriteLock lock;
    private final Namesakes namesakes;
    private final boolean shared;
    private final Lock side;
    private boolean held;

    ReadWriteClaim(ToolMember member, String name, boolean shared) {
        this.lock = member.conclave().readWriteLock(name);
        this.namesakes = new Namesakes(member, name);
        this.shared = shared;
        this.side = shared ? lock.readLock() : lock.writeLock();
    }

    @Override
    public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        // Letting go of the write lock erases the record of a writer's death.
        boolean died = false;
        do {
            if (namesakes.plainLock() != Plain.MAY_BE_HELD) {
                held = side.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (!held) {
                    break;
                }
                died |= lock.previousWriterDied();
                Plain plain = namesakes.plainLock();
                if (plain != Plain.MAY_BE_HELD) {
                    return Optional.of(variables(died || plain == Plain.ABANDONED));
                }
                release(false);
            }
        } while (namesakes.pause(deadline));
        return Optional.empty();
    }

    private Map<String, String> variables(boolean died) {
        return shared
                ? Map.of(PREVIOUS_HOLDER_DIED, Boolean.toString(died))
                : Claim.variables(lock.writeLock().fencingToken(), died);
    }

    @Override
    public boolean isValid() {
        return Claim.isValid(side);
    }

    @Override
    public String obstacle() {
        return namesakes.obstacle();
    }

    @Override
    public void release(boolean commandSucceeded) {
        if (held) {
            held = false;
            side.unlock();
        }
    }
}
