package dev.conclave.offheap.engine;

import dev.conclave.Once;
import dev.conclave.core.election.Outcome;
import java.time.Duration;
import java.util.function.Consumer;

/** A running task counts as a hold. */
final class RejoiningOnce extends RejoiningHandle<Once> implements Once {
    RejoiningOnce(String name, Latest latest) {
        super("run-once object", name, latest);
    }

    @Override
    Once handleOf(DomainMember member) {
        return member.once(name());
    }

    @Override
    public boolean run(Consumer<Attempt> task) {
        return target().run(task);
    }

    @Override
    public Outcome tryRun(Duration timeout, Consumer<Attempt> task) {
        return target().tryRun(timeout, task);
    }

    @Override
    public boolean isDone() {
        return target().isDone();
    }

    @Override
    public boolean reset() {
        return target().reset();
    }
}
