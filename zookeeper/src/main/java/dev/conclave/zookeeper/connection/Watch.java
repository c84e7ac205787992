package dev.conclave.zookeeper.connection;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.zookeeper.AddWatchMode;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.client.ZKClientConfig;

/** One watch, which leaves nothing on the server once it has fired for the last time or is closed. */
public final class Watch implements Watcher, AutoCloseable {
    public enum Scope {
        /** Fires once, when the node is deleted or if it is absent. */
        NODE(WatcherType.Data),
        /** Fires once, when the node's children change. */
        CHILDREN(WatcherType.Children),
        /** Fires whenever a node below this one is deleted. */
        TREE(WatcherType.Any);

        @SuppressWarnings("ImmutableEnumChecker") // It is an enum.
        private final WatcherType type;

        Scope(WatcherType type) {
            this.type = type;
        }
    }

    private static final long RETRY_MILLIS = 100;

    private final ZooKeeper handle;
    private final String path;
    private final Scope scope;
    private final Runnable onChange;
    private final Consumer<Watch> onEnd;
    private final AtomicBoolean active = new AtomicBoolean(true);

    Watch(ZooKeeper handle, String path, Scope scope, Runnable onChange, Consumer<Watch> onEnd) {
        this.handle = handle;
        this.path = path;
        this.scope = scope;
        this.onChange = onChange;
        this.onEnd = onEnd;
    }

    /** Not by {@code exists}, which would leave a watch on a node that never comes back. */
    void start() {
        switch (scope) {
            case NODE -> handle.getData(path, this, (code, at, context, data, stat) -> started(code), null);
            case CHILDREN -> handle.getChildren(path, this, (code, at, context, children) -> started(code), null);
            case TREE ->
                handle.addWatch(
                        path, this, AddWatchMode.PERSISTENT_RECURSIVE, (code, at, context) -> started(code), null);
        }
    }

    private void started(int code) {
        if (code != Code.OK.intValue()) {
            fireForTheLastTime();
        }
    }

    public boolean isActive() {
        return active.get();
    }

    /** After a reconnection ZooKeeper makes up for the events that a one-time watch has missed, but not for a tree's. */
    @Override
    public void process(WatchedEvent event) {
        Event.EventType type = event.getType();
        if (event.getState() == Event.KeeperState.Disconnected
                && handle.getClientConfig().getBoolean(ZKClientConfig.DISABLE_AUTO_WATCH_RESET)) {
            fireForTheLastTime();
        } else if (scope != Scope.TREE) {
            if (type != Event.EventType.None) {
                fireForTheLastTime();
            }
        } else if (type == Event.EventType.PersistentWatchRemoved) {
            fireForTheLastTime();
        } else if (isActive() && (type == Event.EventType.NodeDeleted || type == Event.EventType.None)) {
            onChange.run();
        }
    }

    private void fireForTheLastTime() {
        if (deactivate()) {
            onChange.run();
        }
    }

    /**
     * Only removing all of a session's watches on a path reaches the server. That fires those of other members that
     * share the session, which then watch again.
     */
    @Override
    public void close() {
        if (deactivate()) {
            remove();
        }
    }

    /**
     * Never "locally". Without a connection, that queues an event in the state Disconnected, after which the client drops
     * its own as a repetition. An application that shares the client would not learn that it is cut off.
     */
    private void remove() {
        handle.removeAllWatches(
                path,
                scope.type,
                /* local= */ false,
                (code, at, context) -> {
                    if (code == Code.CONNECTIONLOSS.intValue()
                            && handle.getState().isAlive()) {
                        Background.after(RETRY_MILLIS, this::remove);
                    }
                },
                null);
    }

    private boolean deactivate() {
        boolean was = active.getAndSet(false);
        onEnd.accept(this);
        return was;
    }
}
