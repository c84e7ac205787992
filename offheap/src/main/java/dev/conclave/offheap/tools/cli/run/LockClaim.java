package dev.conclave.offheap.tools.cli.run;

import dev.conclave.FencedLock;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A plain lock. */
final class LockClaim implements Claim {
    private final FencedLock lock;
    private final Namesakes namesakes;
    private boolean granted;

    LockClaim(ToolMember member, String name) {
        this.lock = member.conclave().lock(name);
        this.namesakes = new Namesakes(member, name);
    }

    @Override
    public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        if (!lock.tryLock(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
            return Optional.empty();
        }
        while (namesakes.mayHaveReaderOrWriter()) {
            if (!namesakes.pause(deadline)) {
                return Optional.empty();
            }
        }
        granted = true;
        return Optional.of(Claim.variables(lock.fencingToken(), lock.previousHolderDied()));
    }

    @Override
    public boolean isValid() {
        return Claim.isValid(lock);
    }

    @Override
    public String obstacle() {
        return namesakes.obstacle();
    }

    @Override
    public void release(boolean commandSucceeded) {
        // A run that gave up has repaired nothing. By ending with the lock, it passes the news of a death on.
        if (lock.isHeldByCurrentThread() && (granted || !lock.previousHolderDied())) {
            lock.unlock();
        }
    }
}
