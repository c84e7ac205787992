package dev.conclave.zookeeper.engine;

import static java.util.Objects.requireNonNull;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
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
import dev.conclave.MemberSettings;
import dev.conclave.Once;
import dev.conclave.SynchronizerStatus;
import dev.conclave.TestAndSet;
import dev.conclave.WinPath;
import dev.conclave.support.Completers;
import dev.conclave.support.FailureListeners;
import dev.conclave.support.Observers;
import dev.conclave.support.SessionMember;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.neighbours.Neighbours;
import dev.conclave.zookeeper.primitives.Campaigns;
import dev.conclave.zookeeper.primitives.DeadSeats;
import dev.conclave.zookeeper.primitives.ExpiredLeases;
import dev.conclave.zookeeper.primitives.Holds;
import dev.conclave.zookeeper.primitives.Lifecycle;
import dev.conclave.zookeeper.primitives.NamedConsensus;
import dev.conclave.zookeeper.primitives.NamedElection;
import dev.conclave.zookeeper.primitives.NamedLease;
import dev.conclave.zookeeper.primitives.NamedLock;
import dev.conclave.zookeeper.primitives.NamedOnce;
import dev.conclave.zookeeper.primitives.NamedReadWriteLock;
import dev.conclave.zookeeper.primitives.NamedSemaphore;
import dev.conclave.zookeeper.primitives.NamedTestAndSet;
import dev.conclave.zookeeper.primitives.Reports;
import dev.conclave.zookeeper.primitives.ThreadHolds;
import dev.conclave.zookeeper.queue.Claims;
import dev.conclave.zookeeper.session.Session;
import dev.conclave.zookeeper.session.Sessions;
import dev.conclave.zookeeper.status.StatusReader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A member of a domain in ZooKeeper. It outlasts its sessions. */
public final class EnsembleMember implements SessionMember {
    private final Client client;
    private final Neighbours neighbours;
    private final Sessions sessions;
    private final Lifecycle lifecycle;
    private final Holds holds;
    private final Campaigns campaigns;
    private final Observers observers = new Observers();
    private final Reports reports = new Reports(observers);
    private final FailureListeners failureListeners = new FailureListeners();
    private final ThreadHolds threads = new ThreadHolds();
    private final ExpiredLeases expiredLeases = new ExpiredLeases();

    private EnsembleMember(Client client, MemberSettings settings) {
        this.client = client;
        this.neighbours = new Neighbours(settings, client.root());
        this.sessions = new Sessions(client, neighbours);
        Claims claims = new Claims(sessions);
        this.lifecycle = new Lifecycle(client, sessions, claims);
        this.holds = new Holds(claims, lifecycle, reports, new Completers(client.domain()));
        this.campaigns = new Campaigns(claims, lifecycle, observers);
    }

    /** Joins the domain. From now on the member answers for closing the client. */
    public static EnsembleMember join(Client client, MemberSettings settings) {
        EnsembleMember member = new EnsembleMember(client, settings);
        member.sessions.start();
        new FailureNews(member.failureListeners, member.sessions, member.lifecycle, client)
                .follow(member.sessions.latest());
        return member;
    }

    private Name name(Kind kind, String text) {
        lifecycle.check();
        return new Name(kind, requireNonNull(text, "name"));
    }

    @Override
    public FencedLock lock(String name) {
        return new NamedLock(name(Kind.LOCK, name), lifecycle, holds, threads);
    }

    @Override
    public FencedReadWriteLock readWriteLock(String name) {
        return new NamedReadWriteLock(name(Kind.READ_WRITE_LOCK, name), lifecycle, holds, threads);
    }

    @Override
    public FencedSemaphore semaphore(String name, int permits) {
        return new NamedSemaphore(name(Kind.SEMAPHORE, name), permits, lifecycle, holds);
    }

    @Override
    public Once once(String name) {
        return new NamedOnce(name(Kind.ONCE, name), lifecycle, sessions, holds, threads);
    }

    @Override
    public Election election(String name) {
        return new NamedElection(name(Kind.ELECTION, name), lifecycle, campaigns);
    }

    @Override
    public Lease lease(String name) {
        return new NamedLease(name(Kind.LEASE, name), lifecycle, expiredLeases);
    }

    @Override
    public TestAndSet testAndSet(String name) {
        return new NamedTestAndSet(name(Kind.TEST_AND_SET, name), lifecycle);
    }

    @Override
    public Consensus consensus(String name, Consensus.Algorithm algorithm) {
        return new NamedConsensus(name(Kind.DECISION, name), algorithm, lifecycle);
    }

    /** It throws while the member has no session, which is what makes a health check go down. */
    @Override
    public Member member() {
        return session().member();
    }

    private Session session() {
        lifecycle.check();
        Session session = sessions.current();
        if (session == null) {
            throw new ConclaveException("This member has no session in " + client
                    + ", and holds nothing. It joins again as soon as a majority of the servers answer.");
        }
        return session;
    }

    /** Monitoring is told at once that there is no session, and does not wait for the next. */
    private StatusReader reader() {
        Session session = session();
        return new StatusReader(client, lifecycle.call(), session.link(), session.nodes());
    }

    @Override
    public DomainStatus status() {
        return reader().status();
    }

    @Override
    public SynchronizerStatus synchronizers() {
        return reader().synchronizers();
    }

    @Override
    public Map<String, Member> longestWaiters() {
        return reader().longestWaiters();
    }

    @Override
    public boolean forgetDeadHolder(String name) {
        String valid = name(Kind.LOCK, name).text();
        return new DeadSeats(lifecycle).forget(valid);
    }

    @Override
    public List<String> forgetDeadHolders() {
        return new DeadSeats(lifecycle).forgetAll();
    }

    @Override
    public long wins(WinPath path) {
        return reports.wins(path);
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
        failureListeners.add(listener);
    }

    @Override
    public void removeFailureListener(FailureListener listener) {
        failureListeners.remove(listener);
    }

    @Override
    public String label() {
        return client.toString();
    }

    @Override
    public Duration validFor() {
        return Duration.ofNanos(sessions.latest().remainingNanos());
    }

    @Override
    public Duration sessionTimeout() {
        return Duration.ofNanos(sessions.latest().timeoutNanos());
    }

    @Override
    public Optional<Conclave> hostMember() {
        return neighbours.hostMember();
    }

    @Override
    public void close() {
        lifecycle.close(campaigns::close);
        lifecycle.leaveIfIdle();
    }

    @Override
    public String toString() {
        return "member of " + client;
    }
}
