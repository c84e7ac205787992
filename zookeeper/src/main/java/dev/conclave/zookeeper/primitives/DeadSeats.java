package dev.conclave.zookeeper.primitives;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.Seats;
import dev.conclave.zookeeper.session.Call;
import dev.conclave.zookeeper.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;

/**
 * One call that forgets deaths, by deleting the empty seats that record them.
 *
 * <p>That cannot touch a live holder, however stale the reading: a seat is created along with its occupant, and ZooKeeper
 * deletes no node that has a child. A bid that counted on the empty seat fails, and its claim looks again.
 */
public final class DeadSeats {
    private static final List<Kind> KINDS = List.of(Kind.LOCK, Kind.READ_WRITE_LOCK, Kind.SEMAPHORE, Kind.ONCE);

    private final Call call;
    private final Session session;
    private final Link link;

    public DeadSeats(Lifecycle lifecycle) {
        this.call = lifecycle.call();
        this.session = lifecycle.session(call);
        this.link = session.link();
        call.await(session.barrier());
    }

    /** Tells whether any object of this name had a death on record. */
    public boolean forget(String name) {
        return !forgetUnder(KINDS.stream()
                        .map(kind -> session.nodes().path(new Name(kind, name)))
                        .toList())
                .isEmpty();
    }

    /** Returns the names that had a death on record, in order. */
    public List<String> forgetAll() {
        List<String> paths = new ArrayList<>();
        for (Kind kind : KINDS) {
            paths.addAll(call.await(link.list(session.nodes().folder(kind))));
        }
        return forgetUnder(paths);
    }

    private List<String> forgetUnder(List<String> paths) {
        Set<String> forgotten = new ConcurrentSkipListSet<>();
        List<CompletableFuture<?>> deletions = new ArrayList<>();
        call.await(link.read(paths).thenCompose(names -> Seats.read(link, names)))
                .forEach((path, seats) -> seats.forEach((seat, node) -> {
                    if (node.children().isEmpty() && !DomainNodes.recordsNoDeath(seat)) {
                        session.footprint().enter(path);
                        deletions.add(delete(path + "/" + seat, false).thenAccept(deleted -> {
                            session.footprint().leaveAndTidy(path);
                            if (deleted) {
                                forgotten.add(Name.textAt(path));
                            }
                        }));
                    }
                }));
        call.await(Futures.all(deletions));
        return List.copyOf(forgotten);
    }

    /** A seat that is gone after a lost reply counts as deleted. */
    private CompletableFuture<Boolean> delete(String seat, boolean repeated) {
        return session.write(List.of(DomainNodes.delete(seat)))
                .thenCompose(reply -> reply.isLost()
                        ? session.barrier().thenCompose(passed -> delete(seat, true))
                        : completedFuture(reply.isDone() || (repeated && reply.missesANode())));
    }
}
