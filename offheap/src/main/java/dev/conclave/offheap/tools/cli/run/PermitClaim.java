package dev.conclave.offheap.tools.cli.run;

import dev.conclave.FencedSemaphore;
import dev.conclave.Permit;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One permit of a semaphore. */
final class PermitClaim implements Claim {
    private final FencedSemaphore semaphore;
    private @Nullable Permit permit;

    PermitClaim(ToolMember member, String name, int permits) {
        this.semaphore = member.conclave().semaphore(name, permits);
    }

    @Override
    public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
        try {
            permit = semaphore.tryHold(timeout).orElse(null);
        } catch (CancellationException interrupted) {
            Thread.interrupted();
            throw new InterruptedException();
        }
        if (permit == null) {
            return Optional.empty();
        }
        Map<String, String> variables =
                new HashMap<>(Claim.variables(permit.fencingToken(), permit.previousHolderDied()));
        variables.put("CONCLAVE_PERMIT", Integer.toString(permit.index()));
        return Optional.of(variables);
    }

    @Override
    public boolean isValid() {
        return permit != null && permit.isValid();
    }

    @Override
    public String obstacle() {
        return semaphore.permits() == 1 ? "its permit is out" : "all " + semaphore.permits() + " permits are out";
    }

    @Override
    public void release(boolean commandSucceeded) {
        if (permit != null) {
            permit.close();
        }
    }
}
