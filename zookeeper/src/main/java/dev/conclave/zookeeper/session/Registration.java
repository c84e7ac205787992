package dev.conclave.zookeeper.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.Backend;
import dev.conclave.ConclaveException;
import dev.conclave.Member;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.LinkEndedException;
import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.connection.Reply;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.MemberRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.UUID;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.data.ACL;
import org.jspecify.annotations.Nullable;

/** One try to begin a session, from the first request to the removal of what it has left. It blocks. */
final class Registration {
    private final String id = UUID.randomUUID().toString().replace("-", "");
    private final Client client;
    private final Link link;
    private final Footprint footprint;

    /** The member's node, from just before it may exist. */
    private @Nullable String memberNode;

    Registration(Client client, Link link) {
        this.client = client;
        this.link = link;
        this.footprint = new Footprint(link);
    }

    String id() {
        return id;
    }

    /**
     * Takes the lowest free slot. Every joiner changes the version of {@code members}, so the list that it read is still
     * complete when its write succeeds.
     */
    Session register(String place) {
        DomainNodes nodes = new DomainNodes(client.root(), client.aclFor(client.root()));
        MemberRecord record = null;
        while (true) {
            Node members = Futures.result(link.read(nodes.members())).orElse(null);
            if (members == null) {
                createDomain(nodes);
                continue;
            }
            if (record != null
                    && members.children()
                            .contains(MemberRecord.node(record.member().slot(), id))) {
                // A reply was lost.
                return new Session(id, link, nodes, record, DomainNodes.numberIn(members.data()), footprint);
            }
            record = new MemberRecord(thisProcess(freeSlot(members)), place);
            long base = baseAfter(members);
            memberNode =
                    nodes.members() + "/" + MemberRecord.node(record.member().slot(), id);
            Reply reply = Futures.result(link.writeUntilAnswered(List.of(
                    Op.setData(
                            nodes.members(),
                            DomainNodes.encode(base),
                            members.stat().getVersion()),
                    nodes.create(memberNode, record.encode(), CreateMode.EPHEMERAL))));
            if (reply.isDone()) {
                return new Session(id, link, nodes, record, base, footprint);
            }
        }
    }

    /**
     * A token is the base plus the zxid of the write that grants. Zxids rise, and so does the base, but only while no
     * member exists that could go on using the old one. It rises so far that the next token is above the wall clock in
     * nanoseconds, and so above any that the host engine, or an ensemble that has lost its data, has issued.
     */
    private static long baseAfter(Node members) {
        long base = DomainNodes.numberIn(members.data());
        long pastZxid = Math.max(members.stat().getMzxid(), members.stat().getPzxid());
        Instant now = Instant.now();
        long wallNanos = SECONDS.toNanos(now.getEpochSecond()) + now.getNano();
        return members.children().isEmpty() ? Math.max(base, wallNanos - pastZxid) : base;
    }

    private static int freeSlot(Node members) {
        BitSet taken = new BitSet();
        members.children().forEach(node -> taken.set(MemberRecord.slotOf(node)));
        return taken.nextClearBit(0);
    }

    private static Member thisProcess(int slot) {
        return new Member(
                slot,
                ProcessHandle.current().pid(),
                hostName(),
                Backend.JDK,
                Instant.ofEpochMilli(System.currentTimeMillis()));
    }

    /** Not through {@link java.net.InetAddress}, which may wait for a name server. */
    private static String hostName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException notLinux) {
            return System.getenv().getOrDefault("HOSTNAME", System.getenv().getOrDefault("COMPUTERNAME", "localhost"));
        }
    }

    /** It begins at the deepest node that exists, since the member may have no rights to those above. */
    private void createDomain(DomainNodes nodes) {
        List<String> skeleton = nodes.skeleton();
        int root = skeleton.indexOf(client.root());
        int next = root;
        while (next < skeleton.size()) {
            String path = skeleton.get(next);
            List<ACL> acl = client.aclFor(skeleton.get(Math.min(next, root)));
            Reply reply = Futures.result(
                    link.writeUntilAnswered(List.of(Op.create(path, new byte[0], acl, CreateMode.PERSISTENT))));
            next += reply.missesANode() ? -1 : 1;
            if (next < 0) {
                throw new ConclaveException(
                        "Cannot create " + client + ": the chroot in the client's connect string does not exist.");
            }
        }
    }

    /** Removes the session's nodes, and returns false if ZooKeeper's session behind {@code through} ended first. */
    boolean remove(Link through) {
        try {
            if (memberNode != null) {
                Futures.result(Sweep.within(through, footprint, memberNode));
            }
            return true;
        } catch (LinkEndedException e) {
            return false;
        }
    }
}
