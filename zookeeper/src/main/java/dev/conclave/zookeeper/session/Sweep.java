package dev.conclave.zookeeper.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.connection.Reply;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.MemberRecord;
import dev.conclave.zookeeper.layout.Seats;
import dev.conclave.zookeeper.layout.Ticket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.zookeeper.Op;

/**
 * Does what ZooKeeper does when a session expires, for a session that can no longer believe itself valid: its process is
 * dead, or has seen its validity lapse. Its seats stay behind empty, and so tell of a death.
 */
public final class Sweep {
    private final Link link;
    private final String session;

    private Sweep(Link link, String session) {
        this.link = link;
        this.session = session;
    }

    /** Removes another process's session, whose nodes may be under any name. */
    public static CompletableFuture<?> everywhere(Link link, DomainNodes nodes, String memberNode) {
        return run(link, memberNode, () -> {
            CompletableFuture<List<String>> names = completedFuture(List.of());
            for (Kind kind : Kind.values()) {
                if (kind.hasSeats()) {
                    names = names.thenCombine(
                            link.list(nodes.folder(kind)),
                            (some, more) ->
                                    Stream.concat(some.stream(), more.stream()).toList());
                }
            }
            return names;
        });
    }

    /** Sweeps a session that never was. A JVM's first sweep takes several times as long as its later ones. */
    public static CompletableFuture<?> rehearse(Link link, DomainNodes nodes) {
        return everywhere(link, nodes, nodes.members() + "/" + MemberRecord.node(0, "nobody"));
    }

    /** Removes a session of this member. */
    static CompletableFuture<?> within(Link link, Footprint footprint, String memberNode) {
        return run(link, memberNode, () -> completedFuture(footprint.names()))
                .thenCompose(done -> tidy(link, footprint.names()));
    }

    /** The member's node goes first. That stops the session's writes that are still on their way. */
    private static CompletableFuture<?> run(
            Link link, String memberNode, Supplier<CompletableFuture<List<String>>> names) {
        Sweep sweep = new Sweep(link, MemberRecord.sessionOf(memberNode));
        return link.writeUntilAnswered(List.of(DomainNodes.delete(memberNode)))
                .thenCompose(fenced -> names.get())
                .thenCompose(link::read)
                .thenCompose(sweep::clear);
    }

    /** Occupants go before tickets, so that a waiter that is woken finds the seat empty. */
    private CompletableFuture<?> clear(Map<String, Node> names) {
        return Seats.read(link, names).thenCompose(seats -> {
            List<CompletableFuture<Reply>> deletions = new ArrayList<>();
            for (Map.Entry<String, Node> name : names.entrySet()) {
                for (String node : nodesOfSession(name.getValue(), seats.getOrDefault(name.getKey(), Map.of()))) {
                    deletions.add(link.writeUntilAnswered(List.of(DomainNodes.delete(name.getKey() + "/" + node))));
                }
            }
            return Futures.all(deletions);
        });
    }

    private List<String> nodesOfSession(Node name, Map<String, Node> seats) {
        List<String> nodes = new ArrayList<>();
        for (Map.Entry<String, Node> seat : seats.entrySet()) {
            for (String occupant : seat.getValue().children()) {
                if (DomainNodes.sessionOf(occupant).equals(session)) {
                    nodes.add(seat.getKey() + "/" + occupant);
                }
            }
        }
        for (Ticket ticket : Ticket.queue(name.children())) {
            if (ticket.session().equals(session)) {
                nodes.add(ticket.node());
            }
        }
        return nodes;
    }

    /**
     * Deletes the nodes of those names that are idle. That is always safe, since ZooKeeper deletes no node that has
     * children. They are containers, so the server deletes those that a crash leaves behind, within a minute or so.
     */
    static CompletableFuture<?> tidy(Link link, List<String> names) {
        return link.read(names).thenCompose(found -> {
            List<CompletableFuture<Reply>> deletions = new ArrayList<>();
            found.forEach((name, node) -> {
                if (node.children().stream().allMatch(DomainNodes::recordsNoDeath)) {
                    List<Op> ops = new ArrayList<>();
                    node.children().forEach(seat -> ops.add(DomainNodes.delete(name + "/" + seat)));
                    ops.add(DomainNodes.delete(name));
                    deletions.add(link.writeUntilAnswered(ops));
                }
            });
            return Futures.all(deletions);
        });
    }
}
