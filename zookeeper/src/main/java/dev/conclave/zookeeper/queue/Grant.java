package dev.conclave.zookeeper.queue;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.conclave.WinPath;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.Op;
import org.jspecify.annotations.Nullable;

/** A seat that a claim has taken. It is held for as long as its session is valid. */
public final class Grant {
    /** What a release leaves behind. */
    public enum Parting {
        /** Nothing: the next holder follows no death. */
        CLEAN,
        /** The record of a death that this grant followed, since its holder has repaired nothing. */
        UNUSED,
        /** The mark that a run-once task has succeeded. */
        DONE,
        /** Nothing, and no longer that mark either. */
        UNDONE
    }

    /** The path of the name's node, the seat's name, the occupant's name, and the path of the ticket if there is one. */
    record Position(
            String name,
            String seat,
            String claimId,
            @Nullable String ticket) {}

    private final Session session;
    private final Position position;
    private final long token;
    private final boolean followsDeath;
    private final boolean alone;
    private final boolean waited;

    Grant(Session session, Position position, long token, boolean followsDeath, boolean alone, boolean waited) {
        this.session = session;
        this.position = position;
        this.token = token;
        this.followsDeath = followsDeath;
        this.alone = alone;
        this.waited = waited;
    }

    public Session session() {
        return session;
    }

    public long token() {
        return token;
    }

    public boolean followsDeath() {
        return followsDeath;
    }

    /** The number of a permit's seat. */
    public int index() {
        return Integer.parseInt(position.seat());
    }

    public WinPath path() {
        return followsDeath ? WinPath.RECOVERED : waited ? WinPath.CHAIN : WinPath.FAST;
    }

    /** Tells whether the claim saw nobody else under its name. */
    boolean wasAlone() {
        return alone;
    }

    String claimId() {
        return position.claimId();
    }

    private String seat() {
        return position.name() + "/" + position.seat();
    }

    String occupant() {
        return seat() + "/" + position.claimId();
    }

    /**
     * Gives the seat up, and tells whether that happened as asked. The write begins by deleting the occupant, whose path is
     * unique, so it can be repeated without ever touching a successor's seat. A lost grant is left to the sweep that
     * follows its session, so that its successor is told of a death.
     */
    CompletableFuture<Boolean> release(Parting parting) {
        if (!session.isValid()) {
            return completedFuture(false);
        }
        boolean keepSeat = position.seat().equals(DomainNodes.READERS) || (parting == Parting.UNUSED && followsDeath);
        List<Op> ops = new ArrayList<>(List.of(DomainNodes.delete(occupant())));
        if (position.ticket() != null) {
            ops.add(DomainNodes.delete(position.ticket()));
        }
        String done = position.name() + "/" + DomainNodes.DONE;
        if (parting == Parting.DONE) {
            ops.add(session.nodes().create(done, CreateMode.PERSISTENT));
        } else if (parting == Parting.UNDONE) {
            ops.add(DomainNodes.delete(done));
        }
        List<Op> withName = new ArrayList<>(ops);
        withName.add(DomainNodes.delete(seat()));
        withName.add(DomainNodes.delete(position.name()));
        if (!keepSeat) {
            ops.add(DomainNodes.delete(seat()));
        }
        boolean mayBeIdle = alone && !followsDeath && parting != Parting.DONE;
        return (mayBeIdle ? send(withName, false) : completedFuture(false))
                .thenCompose(idle -> {
                    if (idle) {
                        session.footprint().leave(position.name());
                        return completedFuture(true);
                    }
                    return send(ops, false).thenApply(this::conclude);
                })
                .exceptionally(failure -> conclude(false));
    }

    /** After a lost reply, a missing occupant means that the first write happened, since the session still has its node. */
    private CompletableFuture<Boolean> send(List<Op> ops, boolean repeated) {
        return session.link().write(ops).thenCompose(reply -> {
            if (reply.isLost()) {
                return session.barrier().thenCompose(passed -> send(ops, true));
            }
            return repeated && reply.missesItsFirstNode()
                    ? session.barrier().thenApply(passed -> true)
                    : completedFuture(reply.isDone());
        });
    }

    /** If the nodes are not as this grant left them, nothing about the session can be trusted. */
    private boolean conclude(boolean released) {
        if (released) {
            session.footprint().leaveAndTidy(position.name());
        } else {
            session.link().end();
        }
        return released;
    }
}
