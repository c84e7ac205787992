package dev.conclave.offheap.place;

/** One member's surroundings, in the parts that an engine hands out. */
public record Place(
        DomainLabel label, Storage storage, Entrance entrance, Liveness liveness, Presence presence, PeerLinks links) {}
