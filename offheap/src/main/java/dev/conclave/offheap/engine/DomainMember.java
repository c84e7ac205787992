package dev.conclave.offheap.engine;

import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.Consensus;
import dev.conclave.DomainStatus;
import dev.conclave.Election;
import dev.conclave.FailureListener;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.FencedSemaphore;
import dev.conclave.Lease;
import dev.conclave.Member;
import dev.conclave.Once;
import dev.conclave.SynchronizerStatus;
import dev.conclave.TestAndSet;
import dev.conclave.WinPath;
import dev.conclave.core.argument.Quoting;
import dev.conclave.core.lock.Pins;
import dev.conclave.offheap.members.Admission;
import dev.conclave.offheap.members.CoarseClock;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Heartbeat;
import dev.conclave.offheap.members.Identity;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.place.PeerLinks;
import dev.conclave.offheap.place.Place;
import dev.conclave.offheap.place.Presence;
import dev.conclave.offheap.place.memory.MemoryPresence;
import dev.conclave.offheap.primitives.lock.LockWarmUp;
import dev.conclave.offheap.primitives.status.LockWaiters;
import dev.conclave.offheap.primitives.status.StatusReader;
import dev.conclave.offheap.primitives.status.SynchronizerReader;
import dev.conclave.offheap.runtime.Classes;
import dev.conclave.offheap.runtime.Pause;
import dev.conclave.support.Log;
import dev.conclave.support.Observers;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An open member, in whatever place. It hands out handles, and sees to an orderly end. */
public final class DomainMember implements Conclave {
    /** Keeps members reachable until they have left: a collected channel would end a live holder's signs of life. */
    private static final Set<DomainMember> PRESENT = ConcurrentHashMap.newKeySet();

    private final Place place;
    private final Slots slots;
    private final DeadMembers deadMembers;
    private final Identity me;
    private final Lifecycle lifecycle;
    private final PeerWatch peers;
    private final Heartbeat heartbeat;
    private final Primitives primitives;
    private final AgentThread agent;
    private final Observers observers;
    private final Recovery recovery;
    private final Departure departure = new Departure();

    private volatile boolean crashed;
    private volatile boolean staysUntilClosed;

    private DomainMember(
            Place place,
            Slots slots,
            DeadMembers deadMembers,
            Identity me,
            long leaseNanos,
            Observers observers,
            Recovery recovery) {
        CoarseClock clock = new CoarseClock();
        this.place = place;
        this.slots = slots;
        this.deadMembers = deadMembers;
        this.me = me;
        this.observers = observers;
        this.recovery = recovery;
        this.lifecycle = new Lifecycle(place.label(), recovery.rejoins());
        this.peers = new PeerWatch(place.links(), slots, deadMembers, me.slot());
        this.heartbeat = new Heartbeat(place.presence(), slots, lifecycle, me);
        this.primitives = new Primitives(
                place.label(), place.storage(), slots, deadMembers, peers, clock, lifecycle, observers, me, departure);
        this.agent = new AgentThread(place.label(), lifecycle, peers, new BackgroundWork(clock), leaseNanos);
    }

    /** Joins the domain. The member takes the place over, and closes it even if this throws. */
    public static DomainMember join(Place place, Duration leaderLease) throws IOException {
        return join(place, leaderLease, new Observers(), new Recovery(null, null));
    }

    static DomainMember join(Place place, Duration leaderLease, Observers observers, Recovery recovery)
            throws IOException {
        Slots slots =
                new Slots(place.storage().registers(), place.storage().layout().slots());
        Identity me = null;
        DomainMember member = null;
        try {
            DeadMembers deadMembers = new DeadMembers(place.label(), slots, place.liveness());
            me = new Admission(place.label(), place.storage().registers(), slots, place.liveness(), deadMembers)
                    .admit(place.entrance(), leaderLease.toNanos());
            member = new DomainMember(place, slots, deadMembers, me, leaderLease.toNanos(), observers, recovery);
            PRESENT.add(member);
            member.start();
            return member;
        } catch (IOException | RuntimeException | Error e) {
            if (member != null) {
                PRESENT.remove(member);
            }
            try {
                depart(place, slots, me);
            } catch (IOException | RuntimeException suppressed) {
                e.addSuppressed(suppressed);
            }
            throw e;
        }
    }

    /** First runs, ahead of need, what the agent thread will run. */
    private void start() throws IOException {
        heartbeat.beat();
        LockWarmUp.runOnce(place.entrance(), new Pins(slots, me.slot(), me.incarnation()));
        Classes.initialize(MethodHandles.lookup(), Log.class, LockSupport.class);
        agent.start();
    }

    @Override
    public FencedLock lock(String name) {
        lifecycle.check();
        return lockEvenIfStopped(name);
    }

    FencedLock lockEvenIfStopped(String name) {
        return primitives.lock(name, departure);
    }

    @Override
    public FencedReadWriteLock readWriteLock(String name) {
        lifecycle.check();
        return primitives.synchronizers().readWriteLocks().named(name);
    }

    @Override
    public FencedSemaphore semaphore(String name, int permits) {
        lifecycle.check();
        return primitives.synchronizers().semaphores().named(name, permits);
    }

    @Override
    public Once once(String name) {
        lifecycle.check();
        return primitives.synchronizers().onces().named(name);
    }

    @Override
    public Election election(String name) {
        lifecycle.check();
        return primitives.election(name);
    }

    @Override
    public Lease lease(String name) {
        lifecycle.check();
        return primitives.lease(name);
    }

    @Override
    public TestAndSet testAndSet(String name) {
        lifecycle.check();
        return primitives.testAndSet(name);
    }

    @Override
    public Consensus consensus(String name, Consensus.Algorithm algorithm) {
        lifecycle.check();
        return primitives.consensus(name, algorithm);
    }

    @Override
    public Member member() {
        lifecycle.check();
        return me.member();
    }

    @Override
    public DomainStatus status() {
        lifecycle.check();
        return StatusReader.read(place.label(), place.storage(), place.liveness());
    }

    @Override
    public Map<String, Member> longestWaiters() {
        return LockWaiters.read(place.storage(), status());
    }

    @Override
    public boolean forgetDeadHolder(String name) {
        boolean plain = Conclave.super.forgetDeadHolder(name);
        return !primitives.deadParts().forget(name).isEmpty() || plain;
    }

    @Override
    public List<String> forgetDeadHolders() {
        Set<String> names = new TreeSet<>(Conclave.super.forgetDeadHolders());
        names.addAll(primitives.deadParts().forget(null));
        return List.copyOf(names);
    }

    @Override
    public SynchronizerStatus synchronizers() {
        lifecycle.check();
        return SynchronizerReader.read(place.storage(), place.liveness());
    }

    @Override
    public long wins(WinPath path) {
        lifecycle.check();
        return primitives.wins(Objects.requireNonNull(path, "path"));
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

    @Override
    public void addFailureListener(FailureListener listener) {
        lifecycle.check();
        recovery.listeners().add(listener);
    }

    @Override
    public void removeFailureListener(FailureListener listener) {
        recovery.listeners().remove(listener);
    }

    Primitives primitives() {
        return primitives;
    }

    /** For this module's own tools, which write to their slot and must not find it freed after a failure. */
    public void stayUntilClosed() {
        staysUntilClosed = true;
        lifecycle.check();
    }

    /** For this module's own tools. */
    public Place place() {
        return place;
    }

    /** For this module's own tools. */
    public Lifecycle lifecycle() {
        return lifecycle;
    }

    /** Ends this member as its process's death would. It has stopped leading before anybody can take over. */
    void crash(MemoryPresence presence) {
        crashed = true;
        lifecycle.failWithRegistersLost("a test crashed it");
        wakeWaiters();
        primitives.abandonCandidacies();
        presence.kill();
        if (lifecycle.isClosed()) {
            // It was waiting for a holder to unlock.
            departure.run();
        }
    }

    @Override
    public void close() {
        lifecycle.close();
        wakeWaiters();
        if (!recovery.rejoins()) {
            recovery.close();
        }
        departure.run();
    }

    /** Frees the slot of a member that has failed and stopped leading, or says why not yet. Its files stay open. */
    @Nullable
    Obstacle letGo() throws IOException {
        return departure.letGo();
    }

    /** Closes the files of a member that has {@linkplain #letGo let go}. */
    void leave() {
        departure.leave();
    }

    private void wakeWaiters() {
        primitives.wakeQueues();
        peers.wakeSleepers();
        primitives.reportLostHolds();
    }

    /**
     * Frees the slot, ends the signs of life and then the links, whose end tells watchers to look. No thread of the member
     * may write a register afterwards.
     */
    private static void depart(Place place, Slots slots, @Nullable Identity me) throws IOException {
        PeerLinks links = place.links();
        Presence presence = place.presence();
        try (links;
                presence) {
            // Even in a restored copy, where a slot that stayed taken would keep newcomers out.
            if (me != null && presence.areRegistersWhole()) {
                slots.vacate(me.slot(), me.incarnation());
            }
        }
    }

    @Override
    public String toString() {
        return "member " + me.slot() + " of " + place.label();
    }

    private final class BackgroundWork implements AgentThread.Work {
        private final CoarseClock clock;

        /** An agent thread that is ended winds down once more. */
        private boolean recovering;

        BackgroundWork(CoarseClock clock) {
            this.clock = clock;
        }

        @Override
        public void upkeep() throws IOException {
            clock.tick();
            heartbeat.beat();
            deadMembers.tidy();
            // A closed member that stays for its holds has wound down already, and can still fail.
            primitives.reportLostHolds();
        }

        @Override
        public long takeOver() throws IOException {
            peers.reconcile();
            return primitives.step();
        }

        /** After {@link DomainMember#close} there is something left to do only if that threw. */
        @Override
        public void windDown() {
            wakeWaiters();
            if (lifecycle.isClosed()) {
                primitives.closeCandidacies();
            } else if (!crashed) {
                primitives.abandonCandidacies();
                Log.error(lifecycle.failureMessage());
                if (!staysUntilClosed && !recovering) {
                    recovery.start(DomainMember.this);
                    recovering = true;
                }
            }
        }
    }

    /** Leaves the domain, unless a thread holds a lock. That thread runs this again when it unlocks. */
    private final class Departure implements Runnable {
        private boolean gone;

        @Override
        public synchronized void run() {
            primitives.closeCandidacies();
            // Work that is not a user's critical section ends soon, now that the lifecycle has stopped.
            while (!gone && !crashed && primitives.isBusy()) {
                if (primitives.hasHolder()) {
                    return;
                }
                Pause.uninterruptibly(TimeUnit.MICROSECONDS.toNanos(100));
            }
            leave();
        }

        synchronized @Nullable Obstacle letGo() throws IOException {
            if (gone) {
                return null;
            }
            if (primitives.isBusy()) {
                return Obstacle.OWN_HOLD;
            }
            Optional<String> election = primitives.campaigns().unfinished();
            if (election.isPresent()) {
                return new Obstacle("it led the election " + Quoting.quote(election.get())
                        + ", and that work may still be running. Resign or close the candidacy once it has ended.");
            }
            if (lifecycle.areRegistersLost() || !place.presence().areRegistersWhole()) {
                return Obstacle.LOST_REGISTERS;
            }
            agent.finish();
            primitives.campaigns().giveUpSlot();
            slots.vacate(me.slot(), me.incarnation());
            place.links().close();
            place.presence().endSignsOfLife();
            return null;
        }

        synchronized void leave() {
            if (gone) {
                return;
            }
            gone = true;
            agent.finish();
            try {
                depart(place, slots, me);
            } catch (IOException e) {
                Log.warn("Cannot clean up after a member of " + place.label(), e);
            } finally {
                PRESENT.remove(DomainMember.this);
            }
            deadMembers.tidy();
            Log.flush();
        }
    }
}
