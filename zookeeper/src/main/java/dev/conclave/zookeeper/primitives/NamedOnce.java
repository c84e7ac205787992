package dev.conclave.zookeeper.primitives;

import static java.util.Objects.requireNonNull;

import dev.conclave.Once;
import dev.conclave.Synchronizer;
import dev.conclave.support.NamedHandle;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.queue.Claim;
import dev.conclave.zookeeper.queue.Grant;
import dev.conclave.zookeeper.queue.Rule;
import dev.conclave.zookeeper.session.Call;
import dev.conclave.zookeeper.session.Session;
import dev.conclave.zookeeper.session.Sessions;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A handle on a run-once object: a lock, and a mark that only its holder changes, in the write that releases it. So a
 * runner that has lost the lock cannot mark the task done.
 */
public final class NamedOnce extends NamedHandle implements Once {
    private record Running(OpenHold hold) implements Once.Attempt {
        @Override
        public long fencingToken() {
            return hold.fencingToken();
        }

        @Override
        public boolean previousRunnerDied() {
            return hold.previousHolderDied();
        }

        @Override
        public boolean isValid() {
            return hold.isValid();
        }
    }

    private record Turn(OpenHold hold, boolean done) {}

    private final Name name;
    private final Request request;
    private final Lifecycle lifecycle;
    private final Sessions sessions;
    private final Holds holds;
    private final ThreadHolds threads;

    public NamedOnce(Name name, Lifecycle lifecycle, Sessions sessions, Holds holds, ThreadHolds threads) {
        super(lifecycle, name, name.text());
        this.name = name;
        this.request = new Request(name, Rule.exclusive(name), Synchronizer.ONCE);
        this.lifecycle = lifecycle;
        this.sessions = sessions;
        this.holds = holds;
        this.threads = threads;
    }

    @Override
    public boolean run(Consumer<Once.Attempt> task) {
        return run(Futures.FOREVER, task) == Once.Outcome.RAN_HERE;
    }

    @Override
    public Once.Outcome tryRun(Duration timeout, Consumer<Once.Attempt> task) {
        return run(Math.max(0, Holds.nanos(timeout)), task);
    }

    private Once.Outcome run(long nanos, Consumer<Once.Attempt> task) {
        requireNonNull(task, "task");
        long start = System.nanoTime();
        requireOutsideTask();
        if (isSoonKnownToBeDone()) {
            return Once.Outcome.ALREADY_DONE;
        }
        Turn turn = awaitTurn(start, nanos);
        if (turn == null) {
            return Once.Outcome.TIMED_OUT;
        }
        OpenHold hold = turn.hold();
        if (turn.done()) {
            hold.close(Grant.Parting.CLEAN);
            return Once.Outcome.ALREADY_DONE;
        }
        try {
            threads.add(name, false, hold);
            task.accept(new Running(hold.reported()));
            part(hold, Grant.Parting.DONE);
            return Once.Outcome.RAN_HERE;
        } finally {
            threads.remove(name, false);
            hold.close(Grant.Parting.UNUSED);
        }
    }

    private void requireOutsideTask() {
        lifecycle.check();
        if (threads.find(name, false) != null) {
            throw new IllegalStateException(
                    "The task of the " + name + " called its own object, and would wait for itself");
        }
    }

    /** Spares callers the queue once the task is done. If the answer is slow, the queue gives it. */
    private boolean isSoonKnownToBeDone() {
        Session session = sessions.current();
        if (session == null) {
            return false;
        }
        CompletableFuture<Boolean> done = freshMark(session).exceptionally(unknown -> false);
        return Futures.awaitUninterruptibly(done, Claim.OVERTIME_NANOS) && done.join();
    }

    /** Takes the lock and reads the mark, or returns null if the time runs out. */
    private @Nullable Turn awaitTurn(long start, long nanos) {
        while (true) {
            OpenHold hold = holds.awaitOrCancel(request, nanos - (System.nanoTime() - start))
                    .orElse(null);
            if (hold == null) {
                return null;
            }
            CompletableFuture<Boolean> done = mark(hold.grant().session());
            if (Futures.awaitUninterruptibly(done, Claim.ANSWER_NANOS) && !done.isCompletedExceptionally()) {
                return new Turn(hold, done.join());
            }
            hold.close(Grant.Parting.UNUSED);
        }
    }

    private void part(OpenHold hold, Grant.Parting parting) {
        if (!hold.close(parting)) {
            throw lifecycle.lost(name);
        }
    }

    private CompletableFuture<Boolean> mark(Session session) {
        return session.link()
                .read(session.nodes().path(name) + "/" + DomainNodes.DONE)
                .thenApply(Optional::isPresent);
    }

    private CompletableFuture<Boolean> freshMark(Session session) {
        return session.barrier().thenCompose(passed -> mark(session));
    }

    @Override
    public boolean isDone() {
        Call call = lifecycle.call();
        return call.await(freshMark(lifecycle.session(call)));
    }

    @Override
    public boolean reset() {
        requireOutsideTask();
        Turn turn = requireNonNull(awaitTurn(System.nanoTime(), Futures.FOREVER));
        part(turn.hold(), turn.done() ? Grant.Parting.UNDONE : Grant.Parting.CLEAN);
        return turn.done();
    }
}
