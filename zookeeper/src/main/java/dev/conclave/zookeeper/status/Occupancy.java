package dev.conclave.zookeeper.status;

import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.layout.SeatRecord;
import dev.conclave.zookeeper.layout.Ticket;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One name's queue and seats as they were read. */
record Occupancy(String name, Node node, Map<String, Node> seats) {
    List<Ticket> queue() {
        return Ticket.queue(node.children());
    }

    Optional<SeatRecord> seat(String seat) {
        return Optional.ofNullable(seats.get(seat)).map(SeatRecord::of);
    }

    /** The ids of the claims that occupy a seat. */
    List<String> occupants(String seat) {
        Node found = seats.get(seat);
        return found == null ? List.of() : found.children();
    }

    /** The queue without the tickets that holders keep. */
    List<Ticket> waiting() {
        Set<String> holders = new HashSet<>();
        seats.values().forEach(seat -> holders.addAll(seat.children()));
        return queue().stream()
                .filter(ticket -> !holders.contains(ticket.claimId()))
                .toList();
    }
}
