package dev.conclave.offheap.tools.cli.run;

import dev.conclave.ConclaveException;
import dev.conclave.Once;
import dev.conclave.SynchronizerStatus.OnceState;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * The right to run a run-once object's task. The task only waits, on a thread of its own, to hear how the command
 * ended. So a wrapper that fails ends as a killed one does, and no other runner starts beside its command.
 */
final class OnceClaim implements Claim {
    private final ToolMember member;
    private final Once once;
    private final CompletableFuture<Optional<Map<String, String>>> granted = new CompletableFuture<>();
    private final CompletableFuture<Boolean> succeeded = new CompletableFuture<>();
    private CompletableFuture<Once.Outcome> outcome = CompletableFuture.completedFuture(Once.Outcome.TIMED_OUT);
    private volatile Once.@Nullable Attempt attempt;

    OnceClaim(ToolMember member, String name) {
        this.member = member;
        this.once = member.conclave().once(name);
    }

    @Override
    public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
        outcome = CompletableFuture.supplyAsync(() -> once.tryRun(timeout, this::standIn), OnceClaim::startThread);
        var unused = outcome.whenComplete((result, failure) -> {
            if (failure == null) {
                granted.complete(Optional.empty());
            } else {
                granted.completeExceptionally(failure);
            }
        });
        try {
            return granted.get();
        } catch (ExecutionException e) {
            throw unwrapped(e);
        }
    }

    private static void startThread(Runnable work) {
        Thread thread = new Thread(work, "conclave-once");
        thread.setDaemon(true);
        thread.start();
    }

    private void standIn(Once.Attempt begun) {
        attempt = begun;
        granted.complete(Optional.of(Claim.variables(begun.fencingToken(), begun.previousRunnerDied())));
        if (!succeeded.join()) {
            throw new CancellationException("The command did not succeed.");
        }
    }

    @Override
    public boolean isAlreadyDone() {
        return outcome.join() == Once.Outcome.ALREADY_DONE;
    }

    @Override
    public boolean isValid() {
        Once.Attempt running = attempt;
        return running != null && running.isValid();
    }

    @Override
    public String obstacle() {
        for (OnceState state : member.conclave().synchronizers().onces()) {
            if (state.name().equals(once.name()) && state.runner().isPresent()) {
                return member.describe(state.runner().get()) + " runs it";
            }
        }
        return "another member ran it";
    }

    @Override
    public void release(boolean commandSucceeded) {
        succeeded.complete(commandSucceeded);
        // A call that still waits ends when the member closes.
        if (granted.isDone()) {
            Throwable failure = outcome.handle((result, thrown) -> thrown).join();
            if (commandSucceeded && failure != null) {
                throw unwrapped(failure);
            }
        }
    }

    private static RuntimeException unwrapped(Throwable wrapper) {
        return wrapper.getCause() instanceof RuntimeException cause
                ? cause
                : new ConclaveException(String.valueOf(wrapper.getMessage()), wrapper);
    }
}
