package dev.conclave.member;

import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.Consensus;
import dev.conclave.DomainStatus;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.Lease;
import dev.conclave.Member;
import dev.conclave.TestAndSet;
import dev.conclave.WinPath;
import dev.conclave.agreement.DecisionsTable;
import dev.conclave.agreement.NamedConsensus;
import dev.conclave.agreement.NamedTestAndSet;
import dev.conclave.leadership.Campaigns;
import dev.conclave.leadership.NamedElection;
import dev.conclave.lock.Locks;
import dev.conclave.lock.NamedLease;
import dev.conclave.lock.NamedLock;
import dev.conclave.lock.NamesTable;
import dev.conclave.lock.Observers;
import dev.conclave.lock.Rehearsal;
import dev.conclave.membership.Classes;
import dev.conclave.membership.Lifecycle;
import dev.conclave.membership.Membership;
import dev.conclave.membership.Pause;
import dev.conclave.membership.PeerWatch;
import dev.conclave.status.StatusReader;
import dev.conclave.text.Log;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** An open member. It hands out handles, and sees to an orderly end. */
public final class DomainMember implements Conclave {
    /** Keeps members reachable until they have left: a collected channel would end a live holder's signs of life. */
    private static final Set<DomainMember> PRESENT = ConcurrentHashMap.newKeySet();

    private final Membership membership;
    private final Lifecycle lifecycle;
    private final PeerWatch peers;
    private final NamesTable names;
    private final DecisionsTable decisions;
    private final Locks locks;
    private final Observers observers = new Observers();
    private final Campaigns campaigns;
    private final AgentThread agent;
    private final Departure departure = new Departure();

    private DomainMember(Membership membership, PeerWatch peers) {
        this.membership = membership;
        this.lifecycle = membership.lifecycle();
        this.peers = peers;
        this.names = new NamesTable(membership);
        this.decisions = new DecisionsTable(membership);
        this.locks = new Locks(membership, names, peers);
        this.campaigns = new Campaigns(locks, observers);
        this.agent = new AgentThread(this, membership, peers, campaigns);
    }

    static DomainMember start(Membership membership) throws IOException {
        PeerWatch peers = null;
        DomainMember member = null;
        try {
            peers = new PeerWatch(membership);
            member = new DomainMember(membership, peers);
            membership.warmUp();
            peers.warmUp();
            Rehearsal.runOnce(membership);
            Classes.initialize(MethodHandles.lookup(), Log.class, LockSupport.class);
            PRESENT.add(member);
            member.agent.start();
            return member;
        } catch (IOException | RuntimeException | Error e) {
            if (member != null) {
                PRESENT.remove(member);
            }
            if (peers != null) {
                peers.close();
            }
            membership.leave();
            throw e;
        }
    }

    @Override
    public FencedLock lock(String name) {
        lifecycle.check();
        return new NamedLock(name, locks, observers, departure);
    }

    @Override
    public Election election(String name) {
        lifecycle.check();
        return new NamedElection(name, locks, campaigns);
    }

    @Override
    public Lease lease(String name) {
        lifecycle.check();
        return new NamedLease(name, locks);
    }

    @Override
    public TestAndSet testAndSet(String name) {
        lifecycle.check();
        return new NamedTestAndSet(name, membership, names);
    }

    @Override
    public Consensus consensus(String name, Consensus.Algorithm algorithm) {
        lifecycle.check();
        return new NamedConsensus(name, algorithm, membership, decisions);
    }

    @Override
    public Member member() {
        lifecycle.check();
        return membership.member();
    }

    @Override
    public DomainStatus status() {
        lifecycle.check();
        return StatusReader.read(membership.paths(), membership.file(), membership.signs());
    }

    @Override
    public long wins(WinPath path) {
        lifecycle.check();
        return names.wins(Objects.requireNonNull(path, "path"));
    }

    @Override
    public void addObserver(ConclaveObserver observer) {
        lifecycle.check();
        observers.add(observer);
    }

    @Override
    public void removeObserver(ConclaveObserver observer) {
        observers.remove(observer);
    }

    /** The member's place in its domain, for this module's own tools. */
    public Membership membership() {
        return membership;
    }

    /** Acts on the lifecycle's stop. After {@link #close} there is something left to do only if that threw. */
    void windDown() {
        wakeWaiters();
        if (lifecycle.isClosed()) {
            campaigns.closeAll();
        } else {
            campaigns.abandonAll();
            Log.error(lifecycle.failureMessage());
        }
    }

    @Override
    public void close() {
        lifecycle.close();
        wakeWaiters();
        departure.run();
    }

    private void wakeWaiters() {
        names.entries().wakeQueues();
        decisions.entries().wakeQueues();
        peers.wakeSleepers();
    }

    @Override
    public String toString() {
        return "member " + membership.member().slot() + " of " + membership.paths();
    }

    /** Leaves the domain, unless a thread holds a lock. That thread runs this again when it unlocks. */
    private final class Departure implements Runnable {
        private boolean gone;

        @Override
        public synchronized void run() {
            campaigns.closeAll();
            // Work that is not a user's critical section ends soon, now that the lifecycle has stopped.
            while (!gone && (names.entries().isBusy() || decisions.entries().isBusy())) {
                if (names.hasHolder()) {
                    return;
                }
                Pause.uninterruptibly(TimeUnit.MICROSECONDS.toNanos(100));
            }
            if (!gone) {
                gone = true;
                agent.finish();
                leave();
            }
        }

        /** The connections close last: their end is what tells watchers to look, and by then the slot is free. */
        private void leave() {
            try (peers) {
                membership.leave();
            } catch (IOException e) {
                Log.warn("Cannot clean up after a member of " + membership.paths(), e);
            }
            PRESENT.remove(DomainMember.this);
            Log.flush();
        }
    }
}
