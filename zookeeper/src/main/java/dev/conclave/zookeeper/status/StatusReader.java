package dev.conclave.zookeeper.status;

import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.Leader;
import dev.conclave.Member;
import dev.conclave.Strategy;
import dev.conclave.SynchronizerStatus;
import dev.conclave.core.argument.Setting;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.layout.DecisionRecord;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.LeaseRecord;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.SeatRecord;
import dev.conclave.zookeeper.layout.Ticket;
import dev.conclave.zookeeper.session.Call;
import dev.conclave.zookeeper.session.Session;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Turns a domain's nodes into the API's records. */
public final class StatusReader {
    /** There are no tables to fill, and no algorithm to choose. */
    private static final DomainSettings NO_LIMITS = new DomainSettings(
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Strategy.COMBINED,
            Setting.CHAIN_LENGTH.byDefault());

    private final String domain;
    private final Survey survey;

    public StatusReader(Client client, Call call, Link link, DomainNodes nodes) {
        this.domain = client.domain();
        this.survey = new Survey(client, call, link, nodes);
    }

    /** Reads without joining and without writing, and then closes the client. */
    public static <T> T inspect(Client client, Function<StatusReader, T> reading) {
        try (client) {
            return read(client, reading);
        }
    }

    static <T> T read(Client client, Function<StatusReader, T> reading) {
        Link link = client.link();
        try {
            return reading.apply(
                    new StatusReader(client, new Call(client), link, new DomainNodes(client.root(), List.of())));
        } finally {
            link.end();
        }
    }

    /** Reads one seat. */
    public static CompletableFuture<Optional<SeatRecord>> seat(Session session, Name name, String seat) {
        Link link = session.link();
        return link.sync()
                .thenCompose(synced -> link.read(session.nodes().path(name) + "/" + seat))
                .thenApply(node -> node.map(SeatRecord::of));
    }

    public DomainStatus status() {
        List<DomainStatus.HeldLock> locks = new ArrayList<>();
        for (Occupancy lock : survey.occupancies(Kind.LOCK)) {
            lock.seat(DomainNodes.ONLY_SEAT)
                    .ifPresent(seat -> locks.add(
                            new DomainStatus.HeldLock(lock.name(), seat.holder(), seat.token(), seat.since())));
        }
        List<DomainStatus.ElectionState> elections = elections();
        List<DomainStatus.HeldLease> leases = leases();
        List<String> flags = List.copyOf(survey.objects(Kind.TEST_AND_SET).keySet());
        List<DomainStatus.Decision> decisions = new ArrayList<>();
        survey.objects(Kind.DECISION).forEach((name, stored) -> {
            DecisionRecord decision = DecisionRecord.decode(stored.payload());
            decisions.add(new DomainStatus.Decision(name, decision.algorithm(), Optional.of(decision.value())));
        });
        int namesInUse = locks.size() + elections.size() + leases.size() + flags.size();
        return new DomainStatus(
                domain,
                Path.of(""),
                NO_LIMITS,
                survey.members(),
                locks,
                elections,
                leases,
                flags,
                decisions,
                namesInUse);
    }

    private List<DomainStatus.ElectionState> elections() {
        List<DomainStatus.ElectionState> elections = new ArrayList<>();
        for (Occupancy election : survey.occupancies(Kind.ELECTION)) {
            int candidates = election.waiting().size()
                    + election.occupants(DomainNodes.LEADER).size();
            if (candidates > 0) {
                Optional<Leader> leader = election.seat(DomainNodes.LEADER).flatMap(SeatRecord::asLeader);
                elections.add(new DomainStatus.ElectionState(election.name(), leader, candidates));
            }
        }
        return elections;
    }

    /** An onlooker writes nothing, so it has only its own clock to go by. */
    private List<DomainStatus.HeldLease> leases() {
        List<DomainStatus.HeldLease> leases = new ArrayList<>();
        survey.objects(Kind.LEASE).forEach((name, stored) -> {
            LeaseRecord lease = LeaseRecord.of(stored);
            if (!lease.hasExpiredAt(System.currentTimeMillis())) {
                leases.add(
                        new DomainStatus.HeldLease(name, lease.token(), Instant.ofEpochMilli(lease.expiresMillis())));
            }
        });
        return leases;
    }

    public Map<String, Member> longestWaiters() {
        Map<String, Member> waiters = new TreeMap<>();
        for (Occupancy lock : survey.occupancies(Kind.LOCK)) {
            lock.waiting().stream()
                    .findFirst()
                    .flatMap(ticket -> survey.member(ticket.session()))
                    .ifPresent(member -> waiters.put(lock.name(), member));
        }
        return Collections.unmodifiableMap(waiters);
    }

    public SynchronizerStatus synchronizers() {
        return new SynchronizerStatus(
                each(Kind.READ_WRITE_LOCK, this::readWriteLock),
                each(Kind.SEMAPHORE, this::semaphore),
                each(Kind.ONCE, StatusReader::once));
    }

    private <T> List<T> each(Kind kind, Function<Occupancy, Optional<T>> unlessIdle) {
        return survey.occupancies(kind).stream()
                .map(unlessIdle)
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<SynchronizerStatus.ReadWriteLockState> readWriteLock(Occupancy lock) {
        Optional<SeatRecord> seat = lock.seat(DomainNodes.ONLY_SEAT);
        Optional<Member> writer = seat.flatMap(SeatRecord::holder);
        List<Member> readers =
                survey.members(lock.occupants(DomainNodes.READERS).stream().map(DomainNodes::sessionOf));
        Optional<Member> waitingWriter = lock.waiting().stream()
                .filter(ticket -> writer.isEmpty() && ticket.wish().equals(Ticket.ALONE))
                .findFirst()
                .flatMap(ticket -> survey.member(ticket.session()));
        return seat.isEmpty() && readers.isEmpty()
                ? Optional.empty()
                : Optional.of(new SynchronizerStatus.ReadWriteLockState(
                        lock.name(), writer, waitingWriter, readers, seat.isPresent() && writer.isEmpty()));
    }

    private Optional<SynchronizerStatus.SemaphoreState> semaphore(Occupancy semaphore) {
        List<SynchronizerStatus.HeldPermit> held = new ArrayList<>();
        semaphore.seats().forEach((index, node) -> {
            SeatRecord seat = SeatRecord.of(node);
            held.add(new SynchronizerStatus.HeldPermit(
                    Integer.parseInt(index), seat.holder(), seat.token(), seat.since()));
        });
        held.sort(Comparator.comparingInt(SynchronizerStatus.HeldPermit::index));
        List<Member> waiting = survey.members(semaphore.waiting().stream().map(Ticket::session));
        boolean inUse = !waiting.isEmpty()
                || held.stream().anyMatch(permit -> permit.holder().isPresent());
        int permits = inUse ? (int) DomainNodes.numberIn(semaphore.node().data()) : 0;
        return held.isEmpty()
                ? Optional.empty()
                : Optional.of(new SynchronizerStatus.SemaphoreState(semaphore.name(), permits, held, waiting));
    }

    private static Optional<SynchronizerStatus.OnceState> once(Occupancy once) {
        boolean done = once.node().children().contains(DomainNodes.DONE);
        Optional<SeatRecord> seat = once.seat(DomainNodes.ONLY_SEAT);
        return !done && seat.isEmpty()
                ? Optional.empty()
                : Optional.of(new SynchronizerStatus.OnceState(
                        once.name(), done, done ? Optional.empty() : seat.flatMap(SeatRecord::holder)));
    }
}
