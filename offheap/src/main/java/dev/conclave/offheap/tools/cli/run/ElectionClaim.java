package dev.conclave.offheap.tools.cli.run;

import dev.conclave.Candidacy;
import dev.conclave.offheap.tools.cli.console.Standby;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The leadership of an election. */
final class ElectionClaim implements Claim {
    private final Standby standby;
    private final ToolMember member;
    private final String name;
    private @Nullable Candidacy candidacy;
    private long term;

    ElectionClaim(ToolMember member, String name) {
        this.standby = new Standby(member, name);
        this.member = member;
        this.name = name;
    }

    @Override
    public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
        candidacy = member.conclave().election(name).join();
        if (!standby.awaitLeadership(candidacy, timeout)) {
            return Optional.empty();
        }
        term = candidacy.term();
        return Optional.of(Map.of("CONCLAVE_TERM", Long.toString(term)));
    }

    @Override
    public boolean isValid() {
        return candidacy != null && candidacy.isLeader() && candidacy.term() == term;
    }

    @Override
    public String obstacle() {
        return standby.obstacle();
    }

    @Override
    public void release(boolean commandSucceeded) {}
}
