package dev.conclave.zookeeper.queue;

import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.Name;
import java.util.Map;

/** One seat for one holder. */
final class ExclusiveRule extends Rule {
    private final String seat;

    ExclusiveRule(Name name) {
        super(name);
        this.seat = name.kind() == Kind.ELECTION ? DomainNodes.LEADER : DomainNodes.ONLY_SEAT;
    }

    @Override
    Bid whenIdle(Bid bid) {
        return bid.createName(NO_DATA).take(seat, false);
    }

    @Override
    Bid whenWoken(Bid bid) {
        return bid.take(seat, false);
    }

    @Override
    Outlook decide(Bid bid, String path, Node node, Map<String, Node> seats) {
        return Obstacle.in(seats, seat).orElseGet(() -> bid.take(seat, seats.containsKey(seat)));
    }
}
