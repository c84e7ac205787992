package dev.conclave.zookeeper.primitives;

import dev.conclave.zookeeper.connection.Reply;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.StoredObject;
import dev.conclave.zookeeper.session.Call;
import dev.conclave.zookeeper.session.Session;
import java.util.ArrayList;
import java.util.List;
import org.apache.zookeeper.Op;
import org.jspecify.annotations.Nullable;

/** One blocking call's view of one {@link StoredObject}. */
final class Store {
    private final Call call;
    private final Session session;
    private final String path;
    private long nowMillis;

    Store(Lifecycle lifecycle, Name name) {
        this.call = lifecycle.call();
        this.session = lifecycle.session(call);
        this.path = session.nodes().path(name);
    }

    /** Returns the object as it is at some moment during this method, or null if there is none. */
    @Nullable
    StoredObject read() {
        nowMillis = call.await(session.barrier()).millis();
        return call.await(session.link().read(path))
                .map(node -> StoredObject.of(path, node))
                .orElse(null);
    }

    /** The time of the last {@link #read}, by the clock of the ensemble's leader. */
    long nowMillis() {
        return nowMillis;
    }

    Session session() {
        return session;
    }

    /** The id of an object that this call has created, and the zxid of that write. */
    record Creation(String id, long zxid) {}

    /** Creates the object in place of one that was read, or of none. Returns null if that is no longer what is there. */
    @Nullable
    Creation create(byte[] payload, @Nullable StoredObject replaced) {
        String id = session.newId();
        List<Op> ops = new ArrayList<>(replaced == null ? List.of() : replaced.delete());
        ops.addAll(StoredObject.create(session.nodes(), path, id, payload));
        Reply reply = call.await(session.commit(ops, path + "/" + id));
        return reply.isDone() ? new Creation(id, reply.zxid()) : null;
    }

    /** Returns false if the object has changed since it was read, or the reply was lost. */
    boolean update(StoredObject object, byte[] payload) {
        return call.await(session.write(object.update(payload))).isDone();
    }

    /** Returns false if the object has changed since it was read. One that is gone after a lost reply counts as deleted. */
    boolean delete(StoredObject object) {
        Reply reply = call.await(session.write(object.delete()));
        if (!reply.isLost()) {
            return reply.isDone();
        }
        StoredObject now = read();
        return now == null || !now.id().equals(object.id());
    }
}
