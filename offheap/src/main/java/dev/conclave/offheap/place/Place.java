package dev.conclave.offheap.place;

import java.io.IOException;

/** One member's surroundings, in the parts that an engine hands out. */
public record Place(
        DomainLabel label, Storage storage, Entrance entrance, Liveness liveness, Presence presence, PeerLinks links) {
    /** Gives up a place that no member has taken over. */
    public void close() throws IOException {
        try (presence) {
            links.close();
        }
    }
}
