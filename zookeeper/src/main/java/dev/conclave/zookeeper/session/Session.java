package dev.conclave.zookeeper.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.conclave.Member;
import dev.conclave.support.Log;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.LinkEndedException;
import dev.conclave.zookeeper.connection.Moment;
import dev.conclave.zookeeper.connection.Reply;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.MemberRecord;
import dev.conclave.zookeeper.layout.SeatRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.zookeeper.Op;

/**
 * One stretch of a member's life in the domain, which its node under {@code members} stands for. It ends for good when
 * its {@link Validity} lapses, even if ZooKeeper's session survives that. All that was held in it is then lost.
 *
 * <p>Every write that takes something begins by setting the data of that node. So nothing can be taken once the node is
 * gone, and whoever deletes it first and the session's other nodes afterwards has missed none.
 */
public final class Session {
    private final String id;
    private final Link link;
    private final DomainNodes nodes;
    private final Member member;
    private final long base;
    private final Op touch;
    private final byte[] seatData;
    private final Validity validity;
    private final Footprint footprint;
    private final AtomicLong lastNumber = new AtomicLong();
    private final Set<Runnable> endSteps = ConcurrentHashMap.newKeySet();
    private volatile boolean over;

    Session(String id, Link link, DomainNodes nodes, MemberRecord record, long base, Footprint footprint) {
        this.id = id;
        this.link = link;
        this.nodes = nodes;
        this.member = record.member();
        this.base = base;
        this.touch =
                DomainNodes.overwrite(nodes.members() + "/" + MemberRecord.node(member.slot(), id), record.encode());
        this.seatData = SeatRecord.encode(base, member);
        this.validity = new Validity(link.timeoutNanos(), link.birth(), Moment::now);
        this.footprint = footprint;
    }

    public String id() {
        return id;
    }

    public Link link() {
        return link;
    }

    public DomainNodes nodes() {
        return nodes;
    }

    public Member member() {
        return member;
    }

    public Footprint footprint() {
        return footprint;
    }

    /** What is added to a write's zxid to make a token. It cannot change while the session's node exists. */
    public long base() {
        return base;
    }

    /** The data of a seat that is taken in this session. */
    public byte[] seatData() {
        return seatData;
    }

    /** Returns an id that nothing else in any session has. */
    public String newId() {
        return DomainNodes.claimId(id, lastNumber.incrementAndGet());
    }

    /** Tells whether the session's nodes are certain to exist. Once false, always false. */
    public boolean isValid() {
        return remainingNanos() > 0;
    }

    public long remainingNanos() {
        return link.hasEnded() ? 0 : validity.remainingNanos();
    }

    public long timeoutNanos() {
        return validity.timeoutNanos();
    }

    Validity validity() {
        return validity;
    }

    /** Sends a write that takes effect only while this session has its node. */
    public CompletableFuture<Reply> write(List<Op> ops) {
        List<Op> all = new ArrayList<>(ops.size() + 1);
        all.add(touch);
        all.addAll(ops);
        return link.write(all).thenApply(reply -> {
            if (reply.missesItsFirstNode()) {
                link.end();
                throw new LinkEndedException();
            }
            return reply;
        });
    }

    /**
     * Completes when a write that changes nothing has gone through. Reads then see all that had happened before this call,
     * which {@code sync} does not promise under a leader that has just been deposed. And an earlier write whose reply was
     * lost has happened by then or never will: the leader rejects what arrives through the session's former server.
     */
    public CompletableFuture<Reply> barrier() {
        return write(List.of())
                .thenCompose(reply ->
                        reply.isDone() ? completedFuture(reply) : link.pause().thenCompose(again -> barrier()));
    }

    /**
     * Sends a write that creates the node {@code witness}, whose path is unique. If the reply is lost, that node tells
     * what happened. So here a lost reply means that the write did not happen.
     */
    public CompletableFuture<Reply> commit(List<Op> ops, String witness) {
        return write(ops)
                .thenCompose(reply -> !reply.isLost()
                        ? completedFuture(reply)
                        : barrier()
                                .thenCompose(passed -> link.read(witness))
                                .thenApply(node -> node.map(found -> new Reply(found.stat()))
                                        .orElse(reply)));
    }

    /** Runs a step that does not block, once, when the session is over or at once if it is. */
    public void onEnd(Runnable step) {
        endSteps.add(step);
        if (over && endSteps.remove(step)) {
            step.run();
        }
    }

    public void forget(Runnable step) {
        endSteps.remove(step);
    }

    void end() {
        link.end();
        over = true;
        for (Runnable step : List.copyOf(endSteps)) {
            try {
                if (endSteps.remove(step)) {
                    step.run();
                }
            } catch (RuntimeException | Error e) {
                Log.warn("Cannot report the end of a session", e);
            }
        }
    }
}
