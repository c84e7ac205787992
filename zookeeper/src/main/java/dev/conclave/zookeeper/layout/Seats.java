package dev.conclave.zookeeper.layout;

import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Reads the seats of many names in few requests. */
public final class Seats {
    private Seats() {}

    /** Returns the seats that still exist, by their name's path and then by their own name. */
    public static CompletableFuture<Map<String, Map<String, Node>>> read(Link link, Map<String, Node> names) {
        List<String> paths = new ArrayList<>();
        names.forEach((name, node) ->
                node.children().stream().filter(DomainNodes::isSeat).forEach(seat -> paths.add(name + "/" + seat)));
        return link.read(paths).thenApply(found -> {
            Map<String, Map<String, Node>> seats = new HashMap<>();
            found.forEach((path, seat) -> {
                int slash = path.lastIndexOf('/');
                seats.computeIfAbsent(path.substring(0, slash), none -> new HashMap<>())
                        .put(path.substring(slash + 1), seat);
            });
            return seats;
        });
    }
}
