package dev.conclave.zookeeper.queue;

import dev.conclave.LockLostException;
import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.Ticket;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A place on the readers' seat, taken in the same write that finds the writer's seat vacant, or occupied by the reading
 * thread itself. A dead writer's empty seat stays, so that later readers and the next writer learn of the death too.
 */
final class ReaderRule extends Rule {
    private final @Nullable Grant ownWrite;

    ReaderRule(Name name, @Nullable Grant ownWrite) {
        super(name);
        this.ownWrite = ownWrite;
    }

    @Override
    String wish() {
        return Ticket.SHARED;
    }

    /** A member's waiting readers must all get in between two writers, so each has a ticket of its own. */
    @Override
    @Nullable
    Object line(boolean patient) {
        return null;
    }

    @Override
    boolean needsTicket(boolean patient) {
        return patient && ownWrite == null;
    }

    /** Even a reader that will not wait stays behind a waiting writer, which could starve otherwise. */
    @Override
    @Nullable
    Ticket blocker(List<Ticket> ahead, boolean patient) {
        Ticket lastWriter = null;
        for (Ticket ticket : ahead) {
            if (ownWrite == null && ticket.wish().equals(Ticket.ALONE)) {
                lastWriter = ticket;
            }
        }
        return lastWriter;
    }

    @Override
    Bid whenIdle(Bid bid) {
        return bid.createName(NO_DATA).share(DomainNodes.READERS, false);
    }

    @Override
    List<String> seatsToRead(Node node) {
        return node.children().contains(DomainNodes.ONLY_SEAT) ? List.of(DomainNodes.ONLY_SEAT) : List.of();
    }

    @Override
    Outlook decide(Bid bid, String path, Node node, Map<String, Node> seats) {
        boolean othersRead = node.children().contains(DomainNodes.READERS);
        if (ownWrite != null) {
            Node writers = seats.get(DomainNodes.ONLY_SEAT);
            if (writers == null || !writers.children().contains(ownWrite.claimId())) {
                throw new LockLostException("The write lock of the " + name + " was lost. Unlock it.");
            }
            return bid.with(DomainNodes.requireExists(ownWrite.occupant()))
                    .share(DomainNodes.READERS, othersRead)
                    .followingDeath(ownWrite.followsDeath());
        }
        boolean writerDied = seats.containsKey(DomainNodes.ONLY_SEAT);
        return Obstacle.in(seats, DomainNodes.ONLY_SEAT)
                .orElseGet(() -> bid.requireVacant(DomainNodes.ONLY_SEAT, writerDied)
                        .share(DomainNodes.READERS, othersRead)
                        .followingDeath(writerDied));
    }
}
