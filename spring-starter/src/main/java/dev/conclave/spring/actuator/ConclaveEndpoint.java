package dev.conclave.spring.actuator;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.DomainStatus;
import dev.conclave.Leader;
import dev.conclave.Member;
import dev.conclave.SynchronizerStatus;
import dev.conclave.spring.zookeeper.Ensembles;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/**
 * Shows who is in the domain and what they hold. Tokens and terms are strings, because they exceed the 53 bits that many
 * JSON readers keep of a number.
 */
@Endpoint(id = "conclave")
class ConclaveEndpoint {
    /** How long a request waits for an ensemble. */
    private static final int PATIENCE_SECONDS = 3;

    /** Stands in for the report, whose empty lists would say that nothing is held. */
    record Unavailable(String error) implements OperationResponseBody {}

    record Report(
            String domain,
            String directory,
            Member self,
            List<Member> members,
            List<LockReport> locks,
            List<ElectionReport> elections,
            List<LeaseReport> leases,
            List<ReadWriteLockReport> readWriteLocks,
            List<SemaphoreReport> semaphores,
            List<OnceReport> onces)
            implements OperationResponseBody {}

    record LockReport(
            String name,
            @Nullable Member holder,
            String token,
            Instant since,
            @Nullable Member waiter) {}

    record ElectionReport(
            String name, int candidates, @Nullable LeaderReport leader) {}

    record LeaderReport(Member member, String term, Instant since) {}

    record LeaseReport(String name, String token, Instant expires) {}

    record ReadWriteLockReport(
            String name,
            @Nullable Member writer,
            @Nullable Member waitingWriter,
            List<Member> readers,
            boolean writerDied) {}

    record SemaphoreReport(String name, @Nullable Integer permits, List<PermitReport> held, List<Member> waiting) {}

    record PermitReport(int index, @Nullable Member holder, String token, Instant since) {}

    record OnceReport(String name, String state, @Nullable Member runner) {}

    private final Conclave conclave;

    ConclaveEndpoint(Conclave conclave) {
        this.conclave = conclave;
    }

    @ReadOperation
    public OperationResponseBody report() {
        return Ensembles.isMember(conclave) ? readInTime() : read();
    }

    private OperationResponseBody readInTime() {
        FutureTask<Report> reading = new FutureTask<>(this::read);
        Thread reader = new Thread(reading, "conclave-endpoint");
        reader.setDaemon(true);
        reader.start();
        try {
            return reading.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof ConclaveException cutOff) {
                return new Unavailable(String.valueOf(cutOff.getMessage()));
            }
            throw new IllegalStateException("Cannot read the status of the " + conclave, e.getCause());
        } catch (TimeoutException e) {
            return new Unavailable("The " + conclave + " got no status within " + PATIENCE_SECONDS + " s.");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new Unavailable("The request was interrupted.");
        }
    }

    private Report read() {
        DomainStatus status = conclave.status();
        Map<String, Member> waiters = conclave.longestWaiters();
        SynchronizerStatus synchronizers = conclave.synchronizers();
        return new Report(
                status.domain(),
                status.directory().toString(),
                conclave.member(),
                status.members(),
                status.locks().stream()
                        .map(held -> lock(held, waiters.get(held.name())))
                        .toList(),
                status.elections().stream().map(ConclaveEndpoint::election).toList(),
                status.leases().stream().map(ConclaveEndpoint::lease).toList(),
                synchronizers.readWriteLocks().stream()
                        .map(ConclaveEndpoint::readWriteLock)
                        .toList(),
                synchronizers.semaphores().stream()
                        .map(ConclaveEndpoint::semaphore)
                        .toList(),
                synchronizers.onces().stream().map(ConclaveEndpoint::once).toList());
    }

    private static ReadWriteLockReport readWriteLock(SynchronizerStatus.ReadWriteLockState lock) {
        return new ReadWriteLockReport(
                lock.name(),
                lock.writer().orElse(null),
                lock.waitingWriter().orElse(null),
                lock.readers(),
                lock.writerDied());
    }

    private static SemaphoreReport semaphore(SynchronizerStatus.SemaphoreState semaphore) {
        return new SemaphoreReport(
                semaphore.name(),
                semaphore.permits() == 0 ? null : semaphore.permits(),
                semaphore.held().stream().map(ConclaveEndpoint::permit).toList(),
                semaphore.waiting());
    }

    private static PermitReport permit(SynchronizerStatus.HeldPermit permit) {
        return new PermitReport(
                permit.index(), permit.holder().orElse(null), Long.toString(permit.token()), permit.since());
    }

    private static OnceReport once(SynchronizerStatus.OnceState once) {
        String unfinished = once.runner().isPresent() ? "running" : "abandoned";
        return new OnceReport(
                once.name(), once.done() ? "done" : unfinished, once.runner().orElse(null));
    }

    private static LockReport lock(DomainStatus.HeldLock lock, @Nullable Member waiter) {
        return new LockReport(
                lock.name(), lock.holder().orElse(null), Long.toString(lock.token()), lock.since(), waiter);
    }

    private static ElectionReport election(DomainStatus.ElectionState election) {
        return new ElectionReport(
                election.name(),
                election.candidates(),
                election.leader().map(ConclaveEndpoint::leader).orElse(null));
    }

    private static LeaderReport leader(Leader leader) {
        return new LeaderReport(leader.member(), Long.toString(leader.term()), leader.since());
    }

    private static LeaseReport lease(DomainStatus.HeldLease lease) {
        return new LeaseReport(lease.name(), Long.toString(lease.token()), lease.expires());
    }
}
