package dev.conclave.offheap.tools.cli.run;

import dev.conclave.offheap.tools.cli.console.ToolMember;
import dev.conclave.offheap.tools.cli.console.ToolMember.Verdict;
import java.util.concurrent.TimeUnit;

/** The time for which a granted claim lets its command run. Only the thread that acquired the claim may ask. */
record Tenure(ToolMember member, Claim claim) {
    private static final long LONGEST_INTERVAL = TimeUnit.MILLISECONDS.toNanos(100);

    Verdict verdict() {
        return member.judge(claim::isValid);
    }

    boolean lasts() {
        return verdict() == Verdict.GO_ON;
    }

    /** How often to ask for the verdict. */
    long intervalNanos() {
        return Math.min(LONGEST_INTERVAL, member.judgingInterval().toNanos());
    }

    /** Tells whether others may hold the claim already. */
    boolean hasExpired() {
        return member.canExpire() && !claim.isValid();
    }

    /**
     * A grant that comes just after an outage may have too little time left to start a command. Waits until its session
     * has been renewed, and returns false if it expires instead.
     */
    boolean awaitBeginning() throws InterruptedException {
        while (member.canExpire() && !lasts()) {
            if (hasExpired()) {
                return false;
            }
            TimeUnit.NANOSECONDS.sleep(intervalNanos());
        }
        return true;
    }

    String whyEnded() {
        return member.whyLost();
    }
}
