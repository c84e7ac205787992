package dev.conclave.cli.console;

import dev.conclave.Member;
import dev.conclave.membership.LifeSigns;
import dev.conclave.text.Quoting;
import java.util.OptionalLong;

/** Names members in messages. */
public final class Members {
    private Members() {}

    public static String describe(Member member) {
        return Quoting.process(member.pid(), member.host());
    }

    /** Also tells if only the member's command is left. */
    public static String describe(Member member, LifeSigns signs) {
        OptionalLong survivor = signs.survivor(member.slot(), signs.slots().occupant(member.slot()));
        return describe(member) + (survivor.isEmpty() ? "" : " (" + livesOn(survivor.getAsLong()) + ")");
    }

    public static String livesOn(long survivor) {
        return "dead, but its command lives on in process " + survivor;
    }
}
