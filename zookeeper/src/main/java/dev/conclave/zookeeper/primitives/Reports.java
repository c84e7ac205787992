package dev.conclave.zookeeper.primitives;

import dev.conclave.Synchronizer;
import dev.conclave.WinPath;
import dev.conclave.support.Observers;
import dev.conclave.zookeeper.queue.Grant;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** Tells a member's observers what became of its claims, and counts its wins. A null kind stands for a plain lock. */
public final class Reports {
    private final Observers observers;
    private final AtomicLongArray wins = new AtomicLongArray(WinPath.values().length);

    public Reports(Observers observers) {
        this.observers = observers;
    }

    @SuppressWarnings("EnumOrdinal")
    public long wins(WinPath path) {
        return wins.get(path.ordinal());
    }

    /** Returns whether anybody was listening. */
    @SuppressWarnings("EnumOrdinal")
    boolean granted(@Nullable Synchronizer kind, String name, Grant grant, long waitNanos) {
        boolean observed = !observers.isEmpty();
        if (kind == null) {
            wins.incrementAndGet(grant.path().ordinal());
            observers.acquired(name, grant.path(), waitNanos, grant.followsDeath());
        } else {
            observers.granted(kind, name, waitNanos, grant.followsDeath());
        }
        return observed;
    }

    void released(@Nullable Synchronizer kind, String name, long heldNanos) {
        if (kind == null) {
            observers.released(name, heldNanos);
        } else {
            observers.givenBack(kind, name, heldNanos);
        }
    }

    void timedOut(@Nullable Synchronizer kind, String name) {
        if (kind == null) {
            observers.timedOut(name);
        } else {
            observers.notGranted(kind, name);
        }
    }
}
