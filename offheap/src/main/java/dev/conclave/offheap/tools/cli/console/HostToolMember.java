package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Conclave;
import dev.conclave.Member;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.place.host.LifeSigns;
import dev.conclave.offheap.place.host.process.GuardedProcesses;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** A member of the host engine. Even when it fails, nobody takes over until it is closed, so its work can end in peace. */
final class HostToolMember implements ToolMember {
    private final DomainMember member;
    private final Lifecycle lifecycle;
    private final LifeSigns signs;
    private final int slot;

    HostToolMember(DomainMember member) {
        this.member = member;
        member.stayUntilClosed();
        this.lifecycle = member.lifecycle();
        this.signs = (LifeSigns) member.place().liveness();
        this.slot = member.member().slot();
    }

    @Override
    public Conclave conclave() {
        return member;
    }

    @Override
    public String domain() {
        return member.place().label().text();
    }

    @Override
    public boolean is(Member other) {
        return other.slot() == slot;
    }

    @Override
    public String describe(Member peer) {
        OptionalLong survivor = signs.survivor(peer.slot());
        return Members.describe(peer) + (survivor.isEmpty() ? "" : " (" + Members.livesOn(survivor.getAsLong()) + ")");
    }

    @Override
    public <T> Optional<T> ask(Function<Conclave, T> question) {
        return Optional.of(question.apply(member));
    }

    @Override
    public void requireAnswer() {}

    @Override
    public Duration pause() {
        return Duration.ofMillis(50);
    }

    @Override
    public void guard(GuardedProcesses processes) {
        lifecycle.check();
        signs.guard(slot, processes);
    }

    @Override
    public boolean canExpire() {
        return false;
    }

    @Override
    public Verdict judge(BooleanSupplier isValid) {
        return lifecycle.isRunning() ? Verdict.GO_ON : Verdict.STOP;
    }

    @Override
    public Duration judgingInterval() {
        return Duration.ofMillis(100);
    }

    @Override
    public String whyLost() {
        return lifecycle.isRunning()
                ? "This process stood still for longer than its lease, and was deposed."
                : lifecycle.failureMessage();
    }

    @Override
    public void close() {
        member.close();
    }

    @Override
    public boolean isClosed() {
        return lifecycle.isClosed();
    }
}
