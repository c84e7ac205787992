package dev.conclave.member;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.leadership.Campaigns;
import dev.conclave.membership.Membership;
import dev.conclave.membership.Pause;
import dev.conclave.membership.PeerWatch;
import dev.conclave.text.Log;
import java.io.IOException;

/**
 * A member's one background thread. It watches peers, campaigns, beats the heartbeat and checks the files, and never
 * runs user code. It also keeps the member reachable: a collected channel would end a live holder's signs of life.
 */
final class AgentThread extends Thread {
    private static final long UPKEEP_PERIOD = MILLISECONDS.toNanos(200);

    private final DomainMember member;
    private final Membership membership;
    private final PeerWatch peers;
    private final Campaigns campaigns;
    private final long period;
    private volatile boolean finishing;
    private long lastUpkeep = System.nanoTime();

    AgentThread(DomainMember member, Membership membership, PeerWatch peers, Campaigns campaigns) {
        super(null, null, "conclave-agent-" + membership.paths().domain(), 0, false);
        long lease = membership.slots().leaseNanos(membership.member().slot());
        this.member = member;
        this.membership = membership;
        this.peers = peers;
        this.campaigns = campaigns;
        this.period = lease == 0 ? UPKEEP_PERIOD : Math.min(UPKEEP_PERIOD, lease / 5);
        setDaemon(true);
    }

    @Override
    public void run() {
        while (!finishing) {
            try {
                // The work comes first, so that the heartbeat goes on even while the connections keep failing.
                long sleep = work();
                peers.await(Math.max(1, NANOSECONDS.toMillis(sleep + MILLISECONDS.toNanos(1) - 1)));
            } catch (IOException | RuntimeException | Error e) {
                // A lack of memory or descriptors may pass, and a member without its agent would never take over.
                report(e);
            }
            // Nobody has a reason to interrupt this thread, and a set flag would keep the selector from sleeping.
            Thread.interrupted();
        }
    }

    /** Returns how long to sleep. */
    private long work() throws IOException {
        if (System.nanoTime() - lastUpkeep >= period) {
            lastUpkeep = System.nanoTime();
            membership.undertaker().tidy();
            if (membership.upkeep()) {
                member.fail();
            }
        }
        long due = Long.MAX_VALUE;
        if (membership.lifecycle().isRunning()) {
            peers.reconcile();
            due = campaigns.step();
        }
        return Math.min(due, period - (System.nanoTime() - lastUpkeep));
    }

    private void report(Throwable trouble) {
        Pause.uninterruptibly(period);
        try {
            Log.LOGGER.warn("The agent thread of {} will try again after an error", membership.paths(), trouble);
        } catch (RuntimeException | Error unloggable) {
            // There is nobody left to tell.
        }
    }

    /** Ends the thread and waits for that, whatever interrupts come. */
    void finish() {
        finishing = true;
        peers.wake();
        boolean interrupted = false;
        while (isAlive()) {
            try {
                join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
