package dev.conclave.offheap.tools.cli.run;

import dev.conclave.core.argument.Quoting;
import dev.conclave.core.argument.Utf8;
import dev.conclave.offheap.tools.cli.console.ToolMember;

/**
 * The object that a {@code run} names, and how it wants it.
 *
 * @param permits a semaphore's number of permits, and otherwise 0
 */
public record Target(Mode mode, String name, int permits) {
    public enum Mode {
        LOCK("lock"),
        SHARED("read lock"),
        EXCLUSIVE("write lock"),
        PERMIT("semaphore"),
        ONCE("run-once object"),
        ELECTION("election");

        private final String noun;

        Mode(String noun) {
            this.noun = noun;
        }
    }

    /** Refuses a bad name before a domain is created for it. */
    public Target {
        Utf8.encodeName(name, "The name of this " + mode.noun);
    }

    Claim claimFor(ToolMember member) {
        return switch (mode) {
            case LOCK -> new LockClaim(member, name);
            case SHARED, EXCLUSIVE -> new ReadWriteClaim(member, name, mode == Mode.SHARED);
            case PERMIT -> new PermitClaim(member, name, permits);
            case ONCE -> new OnceClaim(member, name);
            case ELECTION -> new ElectionClaim(member, name);
        };
    }

    @Override
    public String toString() {
        return mode.noun + " " + Quoting.quote(name);
    }
}
