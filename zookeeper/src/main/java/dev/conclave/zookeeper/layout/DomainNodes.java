package dev.conclave.zookeeper.layout;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.data.ACL;

/**
 * The paths of one domain, and the operations that create its nodes. A star marks what is ephemeral.
 *
 * <pre>
 * members                       the base of tokens
 *   &lt;slot&gt;_&lt;session&gt; *          a {@link MemberRecord}
 * locks, read-write-locks, semaphores, onces, elections
 *   &lt;name&gt;                      exists only while it has children; a semaphore's number of permits
 *     q_... *                   a {@link Ticket} for each claim in the queue
 *     0, 1, ...                 a seat, with a {@link SeatRecord}; if it is empty, its holder died
 *       &lt;claim&gt; *               its occupant
 *     leader, readers           seats that record no deaths; the second has any number of occupants
 *     done                      a run-once task has succeeded
 * leases, flags, decisions
 *   &lt;name&gt;                      a {@link StoredObject}
 *     &lt;id&gt;
 * </pre>
 *
 * <p>A session's id is random, and a claim's is its session's, a dot and a number. So no ephemeral node's path is ever
 * used twice, and deleting one, however late or often, can harm nobody but its owner.
 */
public final class DomainNodes {
    public static final String ONLY_SEAT = "0";
    public static final String LEADER = "leader";
    public static final String READERS = "readers";
    public static final String DONE = "done";

    private static final int ANY_VERSION = -1;
    private static final byte[] EMPTY = {};

    private final String root;
    private final List<ACL> acl;

    /** All nodes get the same ACL, since members delete each other's. */
    public DomainNodes(String root, List<ACL> acl) {
        this.root = root;
        this.acl = acl;
    }

    public String members() {
        return root + "/members";
    }

    public String folder(Kind kind) {
        return root + "/" + kind.folder;
    }

    public String path(Name name) {
        return folder(name.kind()) + "/" + name.node();
    }

    /** The nodes that make a domain, parents first. The last is {@link #members}, which so vouches for the others. */
    public List<String> skeleton() {
        List<String> paths = new ArrayList<>();
        for (int slash = root.indexOf('/', 1); slash > 0; slash = root.indexOf('/', slash + 1)) {
            paths.add(root.substring(0, slash));
        }
        paths.add(root);
        Arrays.stream(Kind.values()).map(this::folder).forEach(paths::add);
        paths.add(members());
        return paths;
    }

    /** Tells whether a child of a name's node is a seat. */
    public static boolean isSeat(String child) {
        return !Ticket.isTicket(child) && !child.equals(DONE);
    }

    /** Tells whether a child of a name's node is a seat that means nothing while it is empty. */
    public static boolean recordsNoDeath(String child) {
        return child.equals(LEADER) || child.equals(READERS);
    }

    public static String claimId(String session, long number) {
        return session + "." + number;
    }

    public static String sessionOf(String claimId) {
        return claimId.substring(0, Math.max(0, claimId.indexOf('.')));
    }

    public Op create(String path, CreateMode mode) {
        return create(path, EMPTY, mode);
    }

    public Op create(String path, byte[] data, CreateMode mode) {
        return Op.create(path, data, acl, mode);
    }

    /** It fails if the node has children. */
    public static Op delete(String path) {
        return Op.delete(path, ANY_VERSION);
    }

    public static Op overwrite(String path, byte[] data) {
        return Op.setData(path, data, ANY_VERSION);
    }

    public static Op requireExists(String path) {
        return Op.check(path, ANY_VERSION);
    }

    public static byte[] encode(long number) {
        return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
    }

    /** No data counts as zero. */
    public static long numberIn(byte[] data) {
        return data.length == 0 ? 0 : ByteBuffer.wrap(data).getLong();
    }
}
