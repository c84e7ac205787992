package dev.conclave.offheap.tools.cli.report;

import dev.conclave.DomainStatus;
import dev.conclave.Member;
import dev.conclave.SynchronizerStatus;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.place.Liveness;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.place.host.LifeSigns;
import dev.conclave.offheap.place.host.ReadOnlyDomain;
import dev.conclave.offheap.primitives.status.LockWaiters;
import dev.conclave.offheap.primitives.status.StatusReader;
import dev.conclave.offheap.primitives.status.SynchronizerReader;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.support.Onlooker;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One look at a domain: its status, and what an operator wants to know of the dead. Taking it changes nothing.
 *
 * @param servers where the domain is, or null if it is on this host. A domain on servers has no directory, capacities,
 *     strategy or back ends, and cannot tell whether a member with a session is alive.
 * @param dead the members that died, and whose slots nobody has freed yet
 * @param survivors by slot, for each killed {@code run} that still counts as a member, a process of its command
 * @param waiters by lock, the member that has waited longest
 */
record Reading(
        @Nullable String servers,
        DomainStatus status,
        SynchronizerStatus synchronizers,
        List<Member> dead,
        Map<Integer, Long> survivors,
        Map<String, Member> waiters,
        Instant time) {
    static Reading take(Onlooker onlooker) {
        Onlooker.Look look = onlooker.look();
        return new Reading(
                onlooker.location(),
                look.status(),
                look.synchronizers(),
                List.of(),
                Map.of(),
                look.longestWaiters(),
                Instant.now());
    }

    static Reading take(DomainLocation place) {
        try (ReadOnlyDomain readOnly = ReadOnlyDomain.open(place.domain(), place.directory())) {
            Storage storage = readOnly.storage();
            DomainStatus status = StatusReader.read(readOnly.label(), storage, readOnly.signs());
            return of(
                    status,
                    SynchronizerReader.read(storage, readOnly.signs()),
                    LockWaiters.read(storage, status),
                    new Slots(storage.registers(), storage.layout().slots()),
                    readOnly.signs());
        } catch (IOException e) {
            throw place.paths().refusal(e);
        }
    }

    private static Reading of(
            DomainStatus status,
            SynchronizerStatus synchronizers,
            Map<String, Member> waiters,
            Slots slots,
            LifeSigns signs) {
        List<Member> dead = new ArrayList<>();
        Map<Integer, Long> survivors = new HashMap<>();
        // Slots stand for members here: the first call of a record's equals or hashCode is slow to link.
        BitSet living = new BitSet();
        for (Member member : status.members()) {
            living.set(member.slot());
        }
        for (int slot = 0; slot < slots.slotsUsed(); slot++) {
            long incarnation = slots.occupant(slot);
            Optional<Member> member = slots.member(slot, incarnation);
            if (member.isEmpty()) {
                continue;
            }
            if (living.get(slot)) {
                OptionalLong survivor = signs.survivor(slot);
                if (survivor.isPresent()) {
                    survivors.put(slot, survivor.getAsLong());
                }
            } else if (signs.judge(slot, incarnation) == Liveness.Verdict.DEAD && slots.isPresent(slot, incarnation)) {
                dead.add(member.get());
            }
        }
        return new Reading(null, status, synchronizers, dead, survivors, waiters, Instant.now());
    }

    boolean isOnThisHost() {
        return servers == null;
    }
}
