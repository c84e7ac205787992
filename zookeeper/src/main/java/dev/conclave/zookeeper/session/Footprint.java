package dev.conclave.zookeeper.session;

import dev.conclave.zookeeper.connection.Background;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.Link;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The names under which one session may have nodes, or has left an empty node that is yet to be deleted. */
public final class Footprint {
    /** A busy name is then looked at ten times a second, and not after each release. */
    private static final long TIDY_DELAY_MILLIS = 100;

    private final Link link;
    private final Map<String, Integer> users = new ConcurrentHashMap<>();
    private final Set<String> untidy = ConcurrentHashMap.newKeySet();

    Footprint(Link link) {
        this.link = link;
    }

    /** Must come before the first write under this name. */
    public void enter(String name) {
        users.merge(name, 1, Integer::sum);
    }

    /** Must come only when the caller is certain to have no node left. */
    public void leave(String name) {
        users.computeIfPresent(name, (same, count) -> count == 1 ? null : count - 1);
    }

    /** As {@link #leave}, and deletes the name's node soon if it is idle. */
    public void leaveAndTidy(String name) {
        if (!untidy.add(name)) {
            leave(name);
            return;
        }
        Background.after(TIDY_DELAY_MILLIS, () -> {
            untidy.remove(name);
            Futures.whenDone(Sweep.tidy(link, List.of(name)), (done, failure) -> {
                if (!link.hasEnded()) {
                    leave(name);
                }
            });
        });
    }

    List<String> names() {
        return List.copyOf(users.keySet());
    }
}
