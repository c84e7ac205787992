package dev.conclave.zookeeper.queue;

import dev.conclave.ConclaveException;
import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.Ticket;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.zookeeper.Op;
import org.jspecify.annotations.Nullable;

/**
 * One of a semaphore's numbered seats. The first waiter watches them all.
 *
 * <p>The name's node records the number of permits. Each bid writes its own number there, on condition that nobody has
 * since it looked. So one that changes the number has seen every holder, and has found none. Every claim has a ticket,
 * which keeps the node, and with it the meaning of its version, in being.
 */
final class PermitRule extends Rule {
    private record Line(Name name, int permits) {}

    private final int permits;

    PermitRule(Name name, int permits) {
        super(name);
        this.permits = permits;
    }

    @Override
    String wish() {
        return Integer.toString(permits);
    }

    @Override
    @Nullable
    Object line(boolean patient) {
        return patient ? new Line(name, permits) : null;
    }

    @Override
    boolean needsTicket(boolean patient) {
        return true;
    }

    @Override
    boolean staysInQueue() {
        return false;
    }

    /** A waiter that names another number than the node may be about to be refused itself, so it proves nothing. */
    @Override
    void requireAgreement(Node node, List<Ticket> queue) {
        String recorded = Long.toString(DomainNodes.numberIn(node.data()));
        if (!recorded.equals(wish()) && !queue.isEmpty() && queue.get(0).wish().equals(recorded)) {
            throw mismatch(recorded);
        }
    }

    @Override
    Bid whenIdle(Bid bid) {
        return bid.createName(DomainNodes.encode(permits)).take(DomainNodes.ONLY_SEAT, false);
    }

    /** The lowest free seat is the first without a node, unless a death has emptied one below that. */
    @Override
    List<String> seatsToRead(Node node) {
        return DomainNodes.numberIn(node.data()) == permits
                ? IntStream.range(0, Math.min(permits, unusedSeat(node)))
                        .mapToObj(Integer::toString)
                        .toList()
                : super.seatsToRead(node);
    }

    private static int unusedSeat(Node node) {
        BitSet used = new BitSet();
        node.children().stream().filter(DomainNodes::isSeat).forEach(seat -> used.set(Integer.parseInt(seat)));
        return used.nextClearBit(0);
    }

    @Override
    Outlook decide(Bid bid, String path, Node node, Map<String, Node> seats) {
        long recorded = DomainNodes.numberIn(node.data());
        if (recorded != permits
                && seats.values().stream().anyMatch(seat -> !seat.children().isEmpty())) {
            throw mismatch(Long.toString(recorded));
        }
        int index = 0;
        while (index < permits && Obstacle.in(seats, Integer.toString(index)).isPresent()) {
            index++;
        }
        if (index == permits) {
            return Obstacle.ANY;
        }
        String seat = Integer.toString(index);
        return bid.with(Op.setData(
                        path, DomainNodes.encode(permits), node.stat().getVersion()))
                .take(seat, seats.containsKey(seat));
    }

    private ConclaveException mismatch(String inUse) {
        return new ConclaveException("The " + name + " is in use with " + inUse + " permits, but this caller names "
                + permits + ". Name the same number everywhere, or wait until it is idle.");
    }
}
