package dev.conclave.zookeeper.queue;

import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.Ticket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a claim asks for under a name: whom it waits behind, and how it bids. */
public abstract class Rule {
    /** What a look at the seats leads to: a {@link Bid} or an {@link Obstacle}. */
    interface Outlook {}

    /** The node whose end to wait for, relative to the name's. If it is empty, the end of any occupant will do. */
    record Obstacle(String node) implements Outlook {
        static final Obstacle ANY = new Obstacle("");

        static Optional<Outlook> in(Map<String, Node> seats, String seat) {
            return Optional.ofNullable(seats.get(seat))
                    .flatMap(node -> node.children().stream().findAny())
                    .map(occupant -> new Obstacle(seat + "/" + occupant));
        }
    }

    static final byte[] NO_DATA = {};

    final Name name;

    Rule(Name name) {
        this.name = name;
    }

    /** For a lock, a run-once object or an election. */
    public static Rule exclusive(Name name) {
        return new ExclusiveRule(name);
    }

    public static Rule writer(Name name) {
        return new WriterRule(name);
    }

    /** {@code ownWrite} is the write lock that the reading thread holds, if any. */
    public static Rule reader(Name name, @Nullable Grant ownWrite) {
        return new ReaderRule(name, ownWrite);
    }

    public static Rule permit(Name name, int permits) {
        return new PermitRule(name, permits);
    }

    /** What its ticket says. */
    String wish() {
        return Ticket.ALONE;
    }

    /** A member's claims with equal lines wait for each other there, and only the first goes to ZooKeeper. */
    @Nullable
    Object line(boolean patient) {
        return name;
    }

    boolean needsTicket(boolean patient) {
        return patient;
    }

    /**
     * Tells whether a holder keeps its ticket and its place in its line. Then the next waiter sleeps on until the release.
     * Otherwise it is woken by the grant, and tries for itself.
     */
    boolean staysInQueue() {
        return true;
    }

    /** Refuses a claim that is at odds with how the name is being used, before it waits for its turn. */
    void requireAgreement(Node node, List<Ticket> queue) {}

    /** The ticket to wait behind, of those ahead. A claim that will not wait may go ahead of others. */
    @Nullable
    Ticket blocker(List<Ticket> ahead, boolean patient) {
        return patient && !ahead.isEmpty() ? ahead.get(ahead.size() - 1) : null;
    }

    /** The bid for a name that has no node. */
    abstract Bid whenIdle(Bid bid);

    /** The bid that is likely to succeed as soon as the claim is woken, if there is one. It saves a look. */
    @Nullable
    Bid whenWoken(Bid bid) {
        return null;
    }

    /** The children of the name's node that {@link #decide} needs to see. */
    List<String> seatsToRead(Node node) {
        return node.children().stream().filter(DomainNodes::isSeat).toList();
    }

    /** {@code seats} are those of {@link #seatsToRead} that still exist. */
    abstract Outlook decide(Bid bid, String path, Node node, Map<String, Node> seats);
}
