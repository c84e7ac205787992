package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Member;
import dev.conclave.core.argument.Quoting;

/** Names members in messages. */
public final class Members {
    private Members() {}

    public static String describe(Member member) {
        return Quoting.process(member.pid(), member.host());
    }

    public static String livesOn(long survivor) {
        return "dead, but its command lives on in process " + survivor;
    }
}
