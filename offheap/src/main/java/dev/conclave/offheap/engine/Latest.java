package dev.conclave.offheap.engine;

import dev.conclave.WinPath;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.place.DomainLabel;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The latest in a {@link RejoiningMember}'s series. It changes only while the one before has stopped and holds nothing. */
final class Latest {
    private final Lifecycle lifecycle;
    private final Map<WinPath, Long> earlierWins = new EnumMap<>(WinPath.class);

    private volatile @Nullable DomainMember member;

    Latest(DomainLabel domain) {
        this.lifecycle = new Lifecycle(domain);
    }

    /** That of the whole series, which never fails. */
    Lifecycle lifecycle() {
        return lifecycle;
    }

    DomainMember member() {
        return Objects.requireNonNull(member);
    }

    synchronized void advanceTo(DomainMember next) {
        if (member != null) {
            Map<WinPath, Long> totals = new EnumMap<>(WinPath.class);
            for (WinPath path : WinPath.values()) {
                totals.put(path, wins(path));
            }
            earlierWins.putAll(totals);
        }
        member = next;
    }

    synchronized long wins(WinPath path) {
        return earlierWins.getOrDefault(path, 0L) + member().primitives().wins(path);
    }
}
