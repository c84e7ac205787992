package dev.conclave.zookeeper.connection;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.OpResult;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/** The answer to an atomic write: done, refused because of the state of some node, or lost on the way. */
public final class Reply {
    private final Code code;
    private final boolean firstFailed;
    private final @Nullable Stat stat;

    Reply(Code code, @Nullable List<OpResult> results) {
        OpResult first = results == null || results.isEmpty() ? null : results.get(0);
        this.code = code;
        this.firstFailed = first instanceof OpResult.ErrorResult error && error.getErr() != Code.OK.intValue();
        this.stat = first instanceof OpResult.SetDataResult set ? set.getStat() : null;
    }

    /** Stands for the lost reply to the write that created a node with this state. */
    public Reply(Stat created) {
        this.code = Code.OK;
        this.firstFailed = false;
        this.stat = created;
    }

    public boolean isDone() {
        return code == Code.OK;
    }

    /** The write may or may not have happened. */
    public boolean isLost() {
        return code == Code.CONNECTIONLOSS;
    }

    public boolean missesANode() {
        return code == Code.NONODE;
    }

    public boolean missesItsFirstNode() {
        return missesANode() && firstFailed;
    }

    /** The zxid of a write that began by setting a node's data. */
    public long zxid() {
        return requireNonNull(stat).getMzxid();
    }

    /** When such a write happened, by the wall clock of the ensemble's leader. */
    public long millis() {
        return requireNonNull(stat).getMtime();
    }
}
