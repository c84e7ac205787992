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
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.Ages;
import dev.conclave.offheap.tools.cli.console.Members;
import dev.conclave.offheap.tools.cli.console.Stderr;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** Shows a survey as tables. */
final class TextReport {
    private static final String NOTHING = "-";

    private final Reading reading;
    private final DomainStatus status;

    private TextReport(Reading reading) {
        this.reading = reading;
        this.status = reading.status();
    }

    static String of(Survey survey) {
        return (survey.isDetailed() ? new TextReport(survey.only()).details() : listing(survey)).stripTrailing() + "\n";
    }

    private static String listing(Survey survey) {
        Table table = new Table("DOMAIN", "MEMBERS", "LOCKS", "ELECTIONS", "DIRECTORY");
        for (Reading reading : survey.readings().values()) {
            DomainStatus status = reading.status();
            table.add(
                    status.domain(),
                    status.members().size(),
                    status.locks().size(),
                    status.elections().size(),
                    status.directory());
        }
        StringBuilder out = new StringBuilder();
        table.appendTo(out);
        for (String failure : survey.failures().values()) {
            out.append(Stderr.oneLine(failure)).append('\n');
        }
        return out.isEmpty() ? "No domains found. Use --directory to look elsewhere." : out.toString();
    }

    private String details() {
        DomainSettings settings = status.settings();
        StringBuilder out = new StringBuilder();
        out.append("Domain ").append(status.domain());
        String servers = reading.servers();
        out.append(
                servers == null
                        ? " in " + Quoting.quote(status.directory().toString())
                        : " at " + Quoting.escape(servers));
        out.append("\nIn use: ").append(share(status.members().size(), settings.members(), "members, "));
        out.append(share(status.namesInUse(), settings.names(), "names, "));
        out.append(share(status.decisions().size(), settings.decisions(), "decisions\n"));
        if (status.members().isEmpty()) {
            out.append(reading.dead().isEmpty() ? "No member is alive.\n" : "No member is alive: all are dead.\n");
        }
        out.append('\n');
        for (Table table : new Table[] {
            reading.isOnThisHost() ? members() : sessions(),
            locks(),
            readWriteLocks(),
            semaphores(),
            onces(),
            elections(),
            leases(),
            testAndSets(),
            decisions()
        }) {
            table.appendTo(out);
        }
        return out.toString();
    }

    private String share(int used, int capacity, String what) {
        return used + (reading.isOnThisHost() ? " of " + capacity : "") + " " + what;
    }

    private Table members() {
        Table table = new Table("SLOT", "PID", "HOST", "BACKEND", "AGE", "STATE");
        for (Member member : status.members()) {
            Long survivor = reading.survivors().get(member.slot());
            add(table, member, survivor == null ? "alive" : Members.livesOn(survivor));
        }
        for (Member member : reading.dead()) {
            add(table, member, "dead");
        }
        return table;
    }

    private void add(Table table, Member member, String state) {
        table.add(member.slot(), member.pid(), member.host(), word(member.backend()), age(member.since()), state);
    }

    private Table sessions() {
        Table table = new Table("SLOT", "PID", "HOST", "AGE");
        for (Member member : status.members()) {
            table.add(member.slot(), member.pid(), member.host(), age(member.since()));
        }
        return table;
    }

    private Table locks() {
        Table table = new Table("LOCK", "HOLDER", "TOKEN", "AGE", "WAITER");
        for (HeldLock lock : status.locks()) {
            String holder = lock.holder().isPresent() ? name(lock.holder().get()) : "dead";
            Member waiter = reading.waiters().get(lock.name());
            table.add(lock.name(), holder, lock.token(), age(lock.since()), waiter == null ? NOTHING : name(waiter));
        }
        return table;
    }

    private Table readWriteLocks() {
        Table table = new Table("READ-WRITE LOCK", "WRITER", "WAITING WRITER", "READERS");
        for (ReadWriteLockState lock : reading.synchronizers().readWriteLocks()) {
            table.add(
                    lock.name(),
                    lock.writer().map(TextReport::name).orElse(lock.writerDied() ? "dead" : NOTHING),
                    lock.waitingWriter().map(TextReport::name).orElse(NOTHING),
                    names(lock.readers()));
        }
        return table;
    }

    private Table semaphores() {
        Table table = new Table("SEMAPHORE", "PERMITS", "INDEX", "HOLDER", "TOKEN", "AGE", "WAITING");
        for (SemaphoreState semaphore : reading.synchronizers().semaphores()) {
            for (HeldPermit permit : semaphore.held()) {
                table.add(
                        semaphore.name(),
                        semaphore.permits() == 0 ? NOTHING : semaphore.permits(),
                        permit.index(),
                        permit.holder().map(TextReport::name).orElse("dead"),
                        permit.token(),
                        age(permit.since()),
                        semaphore.waiting().size());
            }
        }
        return table;
    }

    private Table onces() {
        Table table = new Table("RUN-ONCE", "STATE", "RUNNER");
        for (OnceState once : reading.synchronizers().onces()) {
            table.add(
                    once.name(),
                    state(once),
                    once.runner().map(TextReport::name).orElse(NOTHING));
        }
        return table;
    }

    static String state(OnceState once) {
        if (once.done()) {
            return "done";
        }
        return once.runner().isPresent() ? "running" : "abandoned";
    }

    private static String names(List<Member> members) {
        return members.isEmpty()
                ? NOTHING
                : String.join(", ", members.stream().map(TextReport::name).toList());
    }

    private Table elections() {
        Table table = new Table("ELECTION", "LEADER", "TERM", "AGE", "CANDIDATES");
        for (ElectionState election : status.elections()) {
            Leader leader = election.leader().orElse(null);
            if (leader == null) {
                table.add(election.name(), "vacant", NOTHING, NOTHING, election.candidates());
            } else {
                table.add(
                        election.name(),
                        name(leader.member()),
                        leader.term(),
                        age(leader.since()),
                        election.candidates());
            }
        }
        return table;
    }

    private Table leases() {
        Table table = new Table("LEASE", "TOKEN", "EXPIRES IN");
        for (HeldLease lease : status.leases()) {
            table.add(lease.name(), lease.token(), Ages.format(Duration.between(reading.time(), lease.expires())));
        }
        return table;
    }

    private Table testAndSets() {
        Table table = new Table("TEST-AND-SET", "STATE");
        for (String name : status.testAndSets()) {
            table.add(name, "set");
        }
        return table;
    }

    private Table decisions() {
        Table table = new Table("CONSENSUS", "ALGORITHM", "STATE", "VALUE");
        for (Decision decision : status.decisions()) {
            table.add(
                    decision.name(),
                    word(decision.algorithm()),
                    decision.value().isPresent() ? "decided" : "undecided",
                    decision.value().orElse(NOTHING));
        }
        return table;
    }

    private static String name(Member member) {
        return member.pid() + "@" + member.host() + " (slot " + member.slot() + ")";
    }

    private String age(Instant since) {
        return Ages.format(Duration.between(since, reading.time()));
    }

    /** Spells a constant as the options and the JSON do. */
    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
