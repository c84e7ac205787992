package dev.conclave.offheap.primitives.election;

import dev.conclave.LeadershipListener;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Identity;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.Locks;
import dev.conclave.support.Notifier;
import dev.conclave.support.Observers;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** All of one member's candidacies. A member has one record in each election, and so at most one candidacy. */
public final class Campaigns {
    private final Gates<LockState> gates;
    private final Locks locks;
    private final LeaderBoards boards;
    private final Slots slots;
    private final PeerWatch peers;
    private final DeadMembers deadMembers;
    private final Lifecycle lifecycle;
    private final Identity me;
    private final Observers observers;
    private final Map<String, Campaign> byElection = new ConcurrentHashMap<>();

    public Campaigns(
            Gates<LockState> gates,
            Locks locks,
            LeaderBoards boards,
            Slots slots,
            PeerWatch peers,
            DeadMembers deadMembers,
            Lifecycle lifecycle,
            Identity me,
            Observers observers) {
        this.gates = gates;
        this.locks = locks;
        this.boards = boards;
        this.slots = slots;
        this.peers = peers;
        this.deadMembers = deadMembers;
        this.lifecycle = lifecycle;
        this.me = me;
        this.observers = observers;
    }

    public synchronized Campaign join(Name name, @Nullable LeadershipListener listener) {
        lifecycle.check();
        if (byElection.containsKey(name.text())) {
            throw alreadyJoined(name);
        }
        Campaign campaign = null;
        while (campaign == null) {
            Gate<LockState> gate = locks.open(name);
            campaign = gates.visit(gate, () -> enrol(name, gate, listener));
        }
        try {
            byElection.put(name.text(), campaign);
        } catch (OutOfMemoryError e) {
            campaign.close();
            throw e;
        }
        peers.wake();
        return campaign;
    }

    public static IllegalStateException alreadyJoined(Name election) {
        return new IllegalStateException("This member is a candidate in the " + election
                + " already. Share that candidacy, close it first, or open another member.");
    }

    private Campaign enrol(Name name, Gate<LockState> gate, @Nullable LeadershipListener listener) {
        LeaderBoard board = boards.at(gate.entry());
        Notifier notifier = Notifier.start(name.text(), listener, observers);
        try {
            Succession succession = new Succession(gate, locks, board, new LeaseTimer(slots), peers, me.slot());
            Campaign campaign = new Campaign(
                    name,
                    succession,
                    board,
                    me.slot(),
                    peers,
                    deadMembers,
                    lifecycle,
                    notifier,
                    closed -> byElection.remove(closed.election(), closed));
            board.enrol(me.slot(), me.incarnation());
            return campaign;
        } catch (Throwable e) {
            notifier.finish(Notifier.NO_TERM);
            throw e;
        }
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

    /** Names an election in which the application may still be at work, after {@link #abandonAll}. */
    public Optional<String> unfinished() {
        return all().stream()
                .filter(Campaign::isUnfinished)
                .map(Campaign::election)
                .findAny();
    }

    /** Call before the member frees its slot with its candidacies still open. */
    public void giveUpSlot() {
        all().forEach(Campaign::giveUpSlot);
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
