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
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Location;
import dev.conclave.offheap.place.Place;
import dev.conclave.support.Observers;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A member that outlasts the loss of its files. It is a series of {@link DomainMember}s, of which only the latest runs,
 * and its handles pass each call to that one. {@link Recovery} decides when the next may begin.
 */
final class RejoiningMember implements Conclave, Recovery.Rejoiner {
    private final Duration leaderLease;
    private final Observers observers = new Observers();
    private final Remembered remembered = new Remembered();
    private final Recovery recovery;
    private final RejoiningCandidacies candidacies;
    private final Latest latest;

    private RejoiningMember(Location location, DomainLabel domain, Duration leaderLease) {
        this.leaderLease = leaderLease;
        this.recovery = new Recovery(location, this);
        this.latest = new Latest(domain);
        this.candidacies = new RejoiningCandidacies(latest);
    }

    static Conclave join(Location location, Duration leaderLease) throws IOException {
        Place place = location.open();
        RejoiningMember member = new RejoiningMember(location, place.label(), leaderLease);
        // The monitor keeps a recovery that begins at once from being overtaken by the member that it replaces.
        synchronized (member.latest) {
            member.latest.advanceTo(DomainMember.join(place, leaderLease, member.observers, member.recovery));
        }
        return member;
    }

    @Override
    public FencedLock lock(String name) {
        return new RejoiningLock.Fenced("lock", name, latest, member -> member.lockEvenIfStopped(name));
    }

    @Override
    public FencedReadWriteLock readWriteLock(String name) {
        return new RejoiningReadWriteLock(name, latest);
    }

    @Override
    public FencedSemaphore semaphore(String name, int permits) {
        return new RejoiningSemaphore(name, permits, latest);
    }

    @Override
    public Once once(String name) {
        return new RejoiningOnce(name, latest, remembered);
    }

    @Override
    public Election election(String name) {
        return new RejoiningElection(name, latest, candidacies);
    }

    @Override
    public Lease lease(String name) {
        return new RejoiningLease(name, latest, remembered);
    }

    @Override
    public TestAndSet testAndSet(String name) {
        return new RejoiningAgreement.OfTestAndSet(name, latest, remembered);
    }

    @Override
    public Consensus consensus(String name, Consensus.Algorithm algorithm) {
        return new RejoiningAgreement.OfConsensus(name, algorithm, latest, remembered);
    }

    @Override
    public Member member() {
        return latest.member().member();
    }

    @Override
    public DomainStatus status() {
        return latest.member().status();
    }

    @Override
    public boolean forgetDeadHolder(String name) {
        return latest.member().forgetDeadHolder(name);
    }

    @Override
    public List<String> forgetDeadHolders() {
        return latest.member().forgetDeadHolders();
    }

    @Override
    public SynchronizerStatus synchronizers() {
        return latest.member().synchronizers();
    }

    @Override
    public Map<String, Member> longestWaiters() {
        return latest.member().longestWaiters();
    }

    @Override
    public long wins(WinPath path) {
        latest.lifecycle().check();
        return latest.wins(Objects.requireNonNull(path, "path"));
    }

    @Override
    public void addObserver(ConclaveObserver observer) {
        latest.lifecycle().check();
        observers.add(observer);
    }

    @Override
    public void removeObserver(ConclaveObserver observer) {
        observers.remove(observer);
    }

    @Override
    public void addFailureListener(FailureListener listener) {
        latest.lifecycle().check();
        recovery.listeners().add(listener);
    }

    @Override
    public void removeFailureListener(FailureListener listener) {
        recovery.listeners().remove(listener);
    }

    @Override
    public void endFinishedTerms() {
        candidacies.endFinishedTerms();
    }

    @Override
    public void rejoin(Place place, @Nullable CarriedState carried) throws IOException {
        if (carried != null) {
            carried.raiseTokenFloor(place.storage());
        }
        DomainMember next = DomainMember.join(place, leaderLease, observers, recovery);
        try {
            // Again, since these may not be the files that it was first written to.
            if (carried != null) {
                remembered.add(carried, carried.writeTo(next.primitives()));
            }
            next.lifecycle().check();
            latest.advanceTo(next);
        } catch (RuntimeException | Error e) {
            next.close();
            throw e;
        }
    }

    @Override
    public void resumeCandidacies() {
        candidacies.resumeAll();
    }

    @Override
    public void close() {
        latest.lifecycle().close();
        // First, so that the latest member is the last.
        recovery.close();
        latest.member().close();
        candidacies.closeAll();
    }

    @Override
    public String toString() {
        return latest.member().toString();
    }
}
