package dev.conclave.zookeeper.queue;

import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Name;
import java.util.Map;

/** The writer's seat, taken in the same write that finds the readers' seat vacant. */
final class WriterRule extends Rule {
    WriterRule(Name name) {
        super(name);
    }

    @Override
    Bid whenIdle(Bid bid) {
        return bid.createName(NO_DATA).take(DomainNodes.ONLY_SEAT, false);
    }

    @Override
    Outlook decide(Bid bid, String path, Node node, Map<String, Node> seats) {
        return Obstacle.in(seats, DomainNodes.ONLY_SEAT)
                .or(() -> Obstacle.in(seats, DomainNodes.READERS))
                .orElseGet(() -> bid.requireVacant(DomainNodes.READERS, seats.containsKey(DomainNodes.READERS))
                        .take(DomainNodes.ONLY_SEAT, seats.containsKey(DomainNodes.ONLY_SEAT)));
    }
}
