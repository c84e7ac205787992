package dev.conclave.leadership;

import dev.conclave.Candidacy;
import dev.conclave.LeadershipListener;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Gate;
import dev.conclave.directory.Name;
import dev.conclave.format.MemberId;
import dev.conclave.lock.Hold;
import dev.conclave.lock.Locks;
import dev.conclave.lock.Observers;
import dev.conclave.membership.Membership;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** All of one member's candidacies. A member has one record in each election, and so at most one candidacy. */
public final class Campaigns {
    private final Locks locks;
    private final Membership membership;
    private final Observers observers;
    private final Map<String, Campaign> byElection = new ConcurrentHashMap<>();

    public Campaigns(Locks locks, Observers observers) {
        this.locks = locks;
        this.membership = locks.membership();
        this.observers = observers;
    }

    synchronized Candidacy join(Name name, @Nullable LeadershipListener listener) {
        membership.lifecycle().check();
        if (byElection.containsKey(name.text())) {
            throw new IllegalStateException("This member is a candidate in the " + name
                    + " already. Share that candidacy, close it first, or open another member.");
        }
        Campaign campaign = null;
        while (campaign == null) {
            Gate<Hold> gate = locks.names().open(name);
            campaign = locks.names().entries().visit(gate, () -> enrol(name, gate, listener));
        }
        try {
            byElection.put(name.text(), campaign);
        } catch (OutOfMemoryError e) {
            campaign.close();
            throw e;
        }
        locks.peers().wake();
        return campaign;
    }

    private Campaign enrol(Name name, Gate<Hold> gate, @Nullable LeadershipListener listener) {
        LeaderBoard board = boardOf(gate.entry());
        Notifier notifier = Notifier.start(name, listener, observers);
        try {
            Campaign campaign = new Campaign(
                    name, locks, gate, board, notifier, closed -> byElection.remove(closed.election(), closed));
            board.enrol(membership.member().slot(), MemberId.incarnation(membership.id()));
            return campaign;
        } catch (Throwable e) {
            notifier.finish(Notifier.NO_TERM);
            throw e;
        }
    }

    LeaderBoard boardOf(Entry entry) {
        return new LeaderBoard(membership.registers(), membership.layout().nameEntry(), membership.slots(), entry.at());
    }

    /** Steps every campaign, and returns in how many nanoseconds the next step is due. */
    public long step() {
        long due = Long.MAX_VALUE;
        for (Campaign campaign : byElection.values()) {
            due = Math.min(due, campaign.step());
        }
        return due;
    }

    /** Call after the member has failed. */
    public void abandonAll() {
        all().forEach(Campaign::abandon);
    }

    /** Call after the member was closed. */
    public void closeAll() {
        for (Campaign campaign : all()) {
            campaign.close();
        }
    }

    /** Waits out a join in progress. A later one finds the member stopped. */
    private synchronized List<Campaign> all() {
        return List.copyOf(byElection.values());
    }
}
