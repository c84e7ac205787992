package dev.conclave.offheap.tools.cli.run;

import dev.conclave.Candidacy;
import dev.conclave.offheap.tools.cli.console.Standby;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The leadership of an election. */
final class ElectionClaim implements Claim {
    private final Standby standby;
    private final ToolMember member;
    private final String name;

    ElectionClaim(ToolMember member, String name) {
        this.standby = new Standby(member, name);
        this.member = member;
        this.name = name;
    }

    @Override
    public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
        Candidacy candidacy = member.conclave().election(name).join();
        return standby.awaitLeadership(candidacy, timeout)
                ? Optional.of(Map.of("CONCLAVE_TERM", Long.toString(candidacy.term())))
                : Optional.empty();
    }

    @Override
    public String obstacle() {
        return standby.obstacle();
    }

    @Override
    public void release(boolean commandSucceeded) {}
}
