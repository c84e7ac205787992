package dev.conclave.offheap.engine;

import dev.conclave.Once;
import dev.conclave.core.election.Outcome;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.Part;
import dev.conclave.offheap.names.PartName;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A running task counts as a hold. What was done in lost files stays done, even if the new ones do not say so. */
final class RejoiningOnce extends RejoiningHandle<Once> implements Once {
    private final Name stored;
    private final Latest latest;
    private final Remembered remembered;

    RejoiningOnce(String name, Latest latest, Remembered remembered) {
        super("run-once object", name, latest);
        this.stored = new Name(new PartName(Part.ONCE, 0, name));
        this.latest = latest;
        this.remembered = remembered;
    }

    @Override
    Once handleOf(DomainMember member) {
        return member.primitives().synchronizers().onces().named(name());
    }

    /** Returns null if it is remembered as done. */
    private @Nullable Once unlessDone() {
        // In this order: what is remembered is complete before its member becomes the latest.
        DomainMember member = latest.member();
        member.lifecycle().check();
        return remembered.isDone(stored) ? null : targetIn(member);
    }

    @Override
    public boolean run(Consumer<Attempt> task) {
        Once once = unlessDone();
        return once != null && once.run(task);
    }

    @Override
    public Outcome tryRun(Duration timeout, Consumer<Attempt> task) {
        Once once = unlessDone();
        return once == null ? Outcome.ALREADY_DONE : once.tryRun(timeout, task);
    }

    @Override
    public boolean isDone() {
        Once once = unlessDone();
        return once == null || once.isDone();
    }

    @Override
    public boolean reset() {
        boolean wasDone = target().reset();
        return remembered.forgetDone(stored) || wasDone;
    }
}
