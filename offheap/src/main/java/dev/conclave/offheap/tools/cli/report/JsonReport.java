package dev.conclave.offheap.tools.cli.report;

import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.Decision;
import dev.conclave.DomainStatus.ElectionState;
import dev.conclave.DomainStatus.HeldLease;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.Leader;
import dev.conclave.Member;
import dev.conclave.SynchronizerStatus.HeldPermit;
import dev.conclave.SynchronizerStatus.OnceState;
import dev.conclave.SynchronizerStatus.ReadWriteLockState;
import dev.conclave.SynchronizerStatus.SemaphoreState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Shows a survey as JSON. Tokens and terms are strings: they need 61 bits, and many readers round numbers to 53. */
final class JsonReport {
    private final Reading reading;

    private JsonReport(Reading reading) {
        this.reading = reading;
    }

    static JsonObject of(Survey survey) {
        if (survey.isDetailed()) {
            return new JsonReport(survey.only()).domain();
        }
        return new JsonObject()
                .put("domains", each(survey.readings().values(), reading -> new JsonReport(reading).domain()))
                .put(
                        "unreadable",
                        each(
                                survey.failures().entrySet(),
                                failure -> new JsonObject()
                                        .put("domain", failure.getKey())
                                        .put("error", failure.getValue())));
    }

    private JsonObject domain() {
        DomainStatus status = reading.status();
        DomainSettings settings = status.settings();
        return new JsonObject()
                .put("domain", status.domain())
                .put("engine", reading.isOnThisHost() ? "host" : reading.servers())
                .put("directory", onThisHost(status.directory()))
                .put("time", reading.time())
                .put("strategy", onThisHost(TextReport.word(settings.strategy())))
                .put(
                        "capacity",
                        new JsonObject()
                                .put("members", share(status.members().size(), settings.members()))
                                .put("names", share(status.namesInUse(), settings.names()))
                                .put("decisions", share(status.decisions().size(), settings.decisions())))
                .put("members", each(status.members(), this::member))
                .put("deadMembers", each(reading.dead(), this::member))
                .put("locks", each(status.locks(), this::lock))
                .put("readWriteLocks", each(reading.synchronizers().readWriteLocks(), JsonReport::readWriteLock))
                .put("semaphores", each(reading.synchronizers().semaphores(), this::semaphore))
                .put("onces", each(reading.synchronizers().onces(), JsonReport::once))
                .put("elections", each(status.elections(), this::election))
                .put("leases", each(status.leases(), JsonReport::lease))
                .put("testAndSets", status.testAndSets())
                .put("decisions", each(status.decisions(), JsonReport::decision));
    }

    /** Leaves out a value that means nothing on servers. */
    private @Nullable Object onThisHost(Object value) {
        return reading.isOnThisHost() ? value : null;
    }

    private JsonObject share(int used, int capacity) {
        return new JsonObject().put("used", used).put("max", onThisHost(capacity));
    }

    static JsonObject identity(Member member) {
        return new JsonObject()
                .put("slot", member.slot())
                .put("pid", member.pid())
                .put("host", member.host());
    }

    private JsonObject member(Member member) {
        return dated(identity(member).put("backend", onThisHost(TextReport.word(member.backend()))), member.since())
                .put("survivorPid", reading.survivors().get(member.slot()));
    }

    private JsonObject lock(HeldLock lock) {
        Member waiter = reading.waiters().get(lock.name());
        return dated(
                        new JsonObject()
                                .put("name", lock.name())
                                .put("holder", identityOrNull(lock.holder()))
                                .put("token", Long.toString(lock.token())),
                        lock.since())
                .put("waiter", waiter == null ? null : identity(waiter));
    }

    private static JsonObject readWriteLock(ReadWriteLockState lock) {
        return new JsonObject()
                .put("name", lock.name())
                .put("writer", identityOrNull(lock.writer()))
                .put("waitingWriter", identityOrNull(lock.waitingWriter()))
                .put("readers", each(lock.readers(), JsonReport::identity))
                .put("writerDied", lock.writerDied());
    }

    private JsonObject semaphore(SemaphoreState semaphore) {
        return new JsonObject()
                .put("name", semaphore.name())
                .put("permits", semaphore.permits() == 0 ? null : semaphore.permits())
                .put("held", each(semaphore.held(), this::permit))
                .put("waiting", each(semaphore.waiting(), JsonReport::identity));
    }

    private JsonObject permit(HeldPermit permit) {
        return dated(
                new JsonObject()
                        .put("index", permit.index())
                        .put("holder", identityOrNull(permit.holder()))
                        .put("token", Long.toString(permit.token())),
                permit.since());
    }

    private static JsonObject once(OnceState once) {
        return new JsonObject()
                .put("name", once.name())
                .put("state", TextReport.state(once))
                .put("runner", identityOrNull(once.runner()));
    }

    private static @Nullable JsonObject identityOrNull(Optional<Member> member) {
        return member.map(JsonReport::identity).orElse(null);
    }

    private JsonObject election(ElectionState election) {
        return new JsonObject()
                .put("name", election.name())
                .put("leader", election.leader().map(this::leader).orElse(null))
                .put("candidates", election.candidates());
    }

    private JsonObject leader(Leader leader) {
        return dated(identity(leader.member()).put("term", Long.toString(leader.term())), leader.since());
    }

    private static JsonObject lease(HeldLease lease) {
        return new JsonObject()
                .put("name", lease.name())
                .put("token", Long.toString(lease.token()))
                .put("expires", lease.expires());
    }

    private static JsonObject decision(Decision decision) {
        return new JsonObject()
                .put("name", decision.name())
                .put("algorithm", TextReport.word(decision.algorithm()))
                .put("value", decision.value().orElse(null));
    }

    private JsonObject dated(JsonObject object, Instant since) {
        return object.put("since", since)
                .put(
                        "ageSeconds",
                        Math.max(0, Duration.between(since, reading.time()).toSeconds()));
    }

    static <T> List<JsonObject> each(Collection<T> items, Function<T, JsonObject> encoding) {
        List<JsonObject> objects = new ArrayList<>();
        for (T item : items) {
            objects.add(encoding.apply(item));
        }
        return objects;
    }
}
