package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Conclave;
import dev.conclave.Member;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.place.host.LifeSigns;
import dev.conclave.offheap.place.host.process.GuardedProcesses;
import java.util.OptionalLong;

/** The member of a {@code run} or of the agent, with what those need of it beyond the API. */
public final class ToolMember {
    private final DomainMember member;
    private final Lifecycle lifecycle;
    private final LifeSigns signs;
    private final int slot;

    /** Opens a member of the host engine. */
    public ToolMember(Conclave.Builder builder) {
        this.member = (DomainMember) builder.open();
        member.stayUntilClosed();
        this.lifecycle = member.lifecycle();
        this.signs = (LifeSigns) member.place().liveness();
        this.slot = member.member().slot();
    }

    public Conclave conclave() {
        return member;
    }

    public Lifecycle lifecycle() {
        return lifecycle;
    }

    /** Names the domain in a message. */
    public String domain() {
        return member.place().label().text();
    }

    public boolean is(Member other) {
        return other.slot() == slot;
    }

    /** Names a peer in a message, and also tells if only its command is left. */
    public String describe(Member peer) {
        OptionalLong survivor = signs.survivor(peer.slot());
        return Members.describe(peer) + (survivor.isEmpty() ? "" : " (" + Members.livesOn(survivor.getAsLong()) + ")");
    }

    /** From now on this member counts as alive while these processes are, even after its own death. */
    public void guard(GuardedProcesses processes) {
        lifecycle.check();
        signs.guard(slot, processes);
    }
}
