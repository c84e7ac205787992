package dev.conclave.cli.report;

import dev.conclave.DomainStatus;
import dev.conclave.Member;
import dev.conclave.cli.console.Place;
import dev.conclave.membership.LifeSigns;
import dev.conclave.membership.Slots;
import dev.conclave.status.Onlooker;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One look at a domain: its status, and what an operator wants to know of the dead. Taking it changes nothing.
 *
 * @param dead the members that died, and whose slots nobody has freed yet
 * @param survivors by slot, for each killed {@code run} that still counts as a member, a process of its command
 */
record Reading(DomainStatus status, List<Member> dead, Map<Integer, Long> survivors, Instant time) {
    static Reading take(Place place) {
        try (Onlooker onlooker = Onlooker.open(place.domain(), place.directory())) {
            return of(onlooker.status(), onlooker.signs());
        } catch (IOException e) {
            throw place.paths().refusal(e);
        }
    }

    private static Reading of(DomainStatus status, LifeSigns signs) {
        Slots slots = signs.slots();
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
                OptionalLong survivor = signs.survivor(slot, incarnation);
                if (survivor.isPresent()) {
                    survivors.put(slot, survivor.getAsLong());
                }
            } else if (signs.isDead(slot, incarnation) && slots.isPresent(slot, incarnation)) {
                dead.add(member.get());
            }
        }
        return new Reading(status, dead, survivors, Instant.now());
    }
}
