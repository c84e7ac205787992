package dev.conclave.offheap.tools.cli.report;

import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.Decision;
import dev.conclave.DomainStatus.ElectionState;
import dev.conclave.DomainStatus.HeldLease;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.Member;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.Members;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/**
 * Something that happened in a domain between two surveys.
 *
 * @param kind one word, for programs
 */
record Change(String domain, String kind, String message) {
    /** Lists the changes, with what ended before what began. */
    static List<Change> between(Survey before, Survey after) {
        List<Change> changes = new ArrayList<>();
        Set<String> domains = new TreeSet<>(before.readings().keySet());
        domains.addAll(after.readings().keySet());
        for (String domain : domains) {
            BiConsumer<String, String> note = (kind, message) -> changes.add(new Change(domain, kind, message));
            Reading old = before.readings().get(domain);
            Reading now = after.readings().get(domain);
            if (now == null) {
                note.accept("unreadable", after.failures().getOrDefault(domain, "the domain's files are gone"));
                continue;
            }
            if (old == null) {
                note.accept("found", "the domain was found");
            } else {
                noteEndings(old, now, note);
            }
            Map<Object, Change> facts = facts(now);
            if (old != null) {
                facts.keySet().removeAll(facts(old).keySet());
            }
            changes.addAll(facts.values());
        }
        return changes;
    }

    private static void noteEndings(Reading old, Reading now, BiConsumer<String, String> note) {
        DomainStatus status = now.status();
        for (Member member : old.status().members()) {
            if (now.dead().contains(member)) {
                note.accept("died", Members.describe(member) + " died");
            } else if (!status.members().contains(member)) {
                // Once another member has freed the slot, the file no longer tells which it was.
                note.accept("gone", Members.describe(member) + " died or left");
            }
        }
        Set<String> held = new TreeSet<>();
        status.locks().forEach(lock -> held.add(lock.name()));
        for (HeldLock lock : old.status().locks()) {
            if (!held.contains(lock.name())) {
                note.accept("unlocked", "lock " + Quoting.quote(lock.name()) + " is free");
            }
        }
        SynchronizerChanges.noteEndings(old.synchronizers(), now.synchronizers(), note);
        Set<String> led = new TreeSet<>();
        status.elections().forEach(election -> election.leader().ifPresent(leader -> led.add(election.name())));
        for (ElectionState election : old.status().elections()) {
            if (election.leader().isPresent() && !led.contains(election.name())) {
                note.accept("vacant", "election " + Quoting.quote(election.name()) + " has no leader");
            }
        }
    }

    /** All that holds in a reading, each under a key that stays equal for as long as it does. */
    private static Map<Object, Change> facts(Reading reading) {
        DomainStatus status = reading.status();
        String domain = status.domain();
        Map<Object, Change> facts = new LinkedHashMap<>();
        for (Member member : status.members()) {
            facts.put(member, new Change(domain, "joined", Members.describe(member) + " joined"));
            Long survivor = reading.survivors().get(member.slot());
            if (survivor != null) {
                String message = Members.describe(member) + " is " + Members.livesOn(survivor);
                facts.put(Optional.of(member), new Change(domain, "orphaned", message));
            }
        }
        BiConsumer<String, String> note = (kind, message) -> facts.put(message, new Change(domain, kind, message));
        for (HeldLock lock : status.locks()) {
            String name = "lock " + Quoting.quote(lock.name());
            lock.holder()
                    .ifPresentOrElse(
                            holder -> note.accept(
                                    "locked",
                                    name + " is held by " + Members.describe(holder) + " with token " + lock.token()),
                            () -> note.accept("abandoned", name + " lost its holder, with token " + lock.token()));
            Member waiter = reading.waiters().get(lock.name());
            if (waiter != null) {
                note.accept("waiting", Members.describe(waiter) + " waits for " + name);
            }
        }
        SynchronizerChanges.noteFacts(reading.synchronizers(), note);
        for (ElectionState election : status.elections()) {
            election.leader()
                    .ifPresent(leader -> note.accept(
                            "elected",
                            "election " + Quoting.quote(election.name()) + " is led by "
                                    + Members.describe(leader.member()) + " in term " + leader.term()));
        }
        for (HeldLease lease : status.leases()) {
            note.accept("leased", "lease " + Quoting.quote(lease.name()) + " is taken with token " + lease.token());
        }
        for (String name : status.testAndSets()) {
            note.accept("set", "test-and-set " + Quoting.quote(name) + " is set");
        }
        for (Decision decision : status.decisions()) {
            decision.value()
                    .ifPresent(value -> note.accept(
                            "decided",
                            "consensus " + Quoting.quote(decision.name()) + " decided "
                                    + Quoting.quote(value.toString())));
        }
        return facts;
    }

    JsonObject toJson() {
        return new JsonObject().put("domain", domain).put("kind", kind).put("message", message);
    }
}
