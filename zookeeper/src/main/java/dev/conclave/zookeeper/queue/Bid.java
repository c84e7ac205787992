package dev.conclave.zookeeper.queue;

import dev.conclave.zookeeper.connection.Reply;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.Op;

/**
 * One atomic write that takes a seat. A seat is a persistent node, and its occupant an ephemeral child.
 *
 * <p><b>Why there are never two holders.</b> A bid for an exclusive seat creates the seat along with its occupant. If it
 * believes that the seat exists, it deletes it first. ZooKeeper creates no node that exists and deletes none that has a
 * child, so the write succeeds only if the seat has no occupant at that instant. That holds whatever the bidder has read,
 * and however long ago: reads and the queue only choose when to bid. An occupant goes only when its holder releases it,
 * or with its session, whose {@code Validity} has run out before.
 *
 * <p><b>Deaths.</b> A release deletes the seat with the occupant. So a seat that is found empty was not released, and the
 * bid that deletes it is exactly the one that follows a death.
 *
 * <p><b>Tokens.</b> The zxid of a successful bid is above that of every earlier one.
 */
final class Bid implements Rule.Outlook {
    private final Session session;
    private final String name;
    private final List<Op> ops = new ArrayList<>();
    private String seat = "";
    private boolean followsDeath;

    /** Starts a bid under the node {@code name}. */
    Bid(Session session, String name) {
        this.session = session;
        this.name = name;
    }

    Bid with(Op op) {
        ops.add(op);
        return this;
    }

    /** Makes the name's node, and so succeeds only if nobody holds or awaits anything under it. */
    Bid createName(byte[] data) {
        return with(session.nodes().create(name, data, CreateMode.CONTAINER));
    }

    /** Succeeds only if a seat has no occupant, and leaves it as it was. {@code exists} is what the bidder believes. */
    Bid requireVacant(String other, boolean exists) {
        Op delete = DomainNodes.delete(name + "/" + other);
        return exists ? with(delete).with(create(other)) : with(create(other)).with(delete);
    }

    /** Takes a seat alone. */
    Bid take(String wanted, boolean exists) {
        if (exists) {
            with(DomainNodes.delete(name + "/" + wanted));
        }
        return share(wanted, false).followingDeath(exists && !DomainNodes.recordsNoDeath(wanted));
    }

    /** Takes a seat beside any other occupants. */
    Bid share(String wanted, boolean exists) {
        seat = wanted;
        return exists ? this : with(create(wanted));
    }

    Bid followingDeath(boolean death) {
        followsDeath = death;
        return this;
    }

    private Op create(String child) {
        CreateMode mode = DomainNodes.recordsNoDeath(child) ? CreateMode.CONTAINER : CreateMode.PERSISTENT;
        return session.nodes().create(name + "/" + child, session.seatData(), mode);
    }

    String seat() {
        return seat;
    }

    boolean followsDeath() {
        return followsDeath;
    }

    String occupant(String claimId) {
        return name + "/" + seat + "/" + claimId;
    }

    CompletableFuture<Reply> send(String claimId) {
        String occupant = occupant(claimId);
        ops.add(session.nodes().create(occupant, CreateMode.EPHEMERAL));
        return session.commit(ops, occupant);
    }
}
