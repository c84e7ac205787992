package dev.conclave.zookeeper.layout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A place in a name's queue: the node {@code q_<wish>_<millis>_<claim>_<sequence>}. Tickets decide who is woken next,
 * and never who holds, so no fault in their order can give two holders.
 *
 * @param wish {@link #ALONE}, {@link #SHARED}, or a semaphore's number of permits
 */
public record Ticket(String node, String wish, long millis, String claimId, long sequence) {
    public static final String ALONE = "x";
    public static final String SHARED = "r";

    private static final String PREFIX = "q_";

    /** ZooKeeper's counter stops at the greatest int, or wraps. From then on the clocks give the order. */
    private static final Comparator<Ticket> ORDER = Comparator.<Ticket>comparingLong(
                    ticket -> ticket.sequence < 0 ? Integer.MAX_VALUE : ticket.sequence)
            .thenComparingLong(Ticket::millis)
            .thenComparing(Ticket::node);

    /** The name to which ZooKeeper appends the sequence number. */
    public static String stem(String wish, long millis, String claimId) {
        return PREFIX + wish + "_" + millis + "_" + claimId + "_";
    }

    static boolean isTicket(String child) {
        return child.startsWith(PREFIX);
    }

    /** Returns the tickets among a name's children, first come first. */
    public static List<Ticket> queue(List<String> children) {
        List<Ticket> queue = new ArrayList<>();
        for (String child : children) {
            if (isTicket(child)) {
                String[] parts = child.split("_", -1);
                queue.add(new Ticket(child, parts[1], Long.parseLong(parts[2]), parts[3], Long.parseLong(parts[4])));
            }
        }
        queue.sort(ORDER);
        return queue;
    }

    public String session() {
        return DomainNodes.sessionOf(claimId);
    }
}
