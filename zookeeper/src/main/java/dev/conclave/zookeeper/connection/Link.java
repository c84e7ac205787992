package dev.conclave.zookeeper.connection;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.ConclaveException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.OpResult;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/**
 * Requests in one ZooKeeper session, as futures. Once the link has ended, because the session has or because its owner
 * says so, every one of them fails with {@link LinkEndedException}.
 *
 * <p>ZooKeeper runs a session's requests in the order in which they were sent, so a read may follow a write without
 * waiting for it. Futures complete on the client's event thread, where nothing may block.
 */
public final class Link {
    /** A handle that is closing fails requests at once, so retrying without a pause would spin. */
    private static final long RETRY_MILLIS = 20;

    /** Keeps a reply below ZooKeeper's limit of one megabyte, unless the nodes have many children. */
    private static final int NODES_PER_READ = 200;

    private final ZooKeeper handle;
    private final @Nullable Moment birth;
    private final String label;
    private final BooleanSupplier clientRuns;
    private final Set<CompletableFuture<?>> pending = ConcurrentHashMap.newKeySet();
    private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
    private volatile boolean ended;

    Link(ZooKeeper handle, @Nullable Moment birth, String label, BooleanSupplier clientRuns) {
        this.handle = handle;
        this.clientRuns = clientRuns;
        this.birth = birth;
        this.label = label;
    }

    /** Returns another link in the same session, which works even if this one was ended. */
    public Link sibling() {
        return new Link(handle, birth, label, clientRuns);
    }

    /** A moment before the session was created, if one is known. */
    public @Nullable Moment birth() {
        return birth;
    }

    /** The time-out that the server granted. It is zero once the session is known to have expired. */
    public long timeoutNanos() {
        return MILLISECONDS.toNanos(handle.getSessionTimeout());
    }

    /** Closing a client ends its session at once, so this is true from when the application begins to do that. */
    public boolean hasEnded() {
        return ended || !clientRuns.getAsBoolean() || !handle.getState().isAlive();
    }

    public void end() {
        ended = true;
        watches.forEach(Watch::close);
        pending.forEach(future -> future.completeExceptionally(new LinkEndedException()));
    }

    /** Returns a future that fails when the link ends, unless the caller has completed it by then. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is what is wanted.
    public <T extends @Nullable Object> CompletableFuture<T> promise() {
        CompletableFuture<T> future = new CompletableFuture<>();
        pending.add(future);
        Futures.whenDone(future, () -> pending.remove(future));
        if (ended) {
            future.completeExceptionally(new LinkEndedException());
        }
        return future;
    }

    /** Completes when it is time to try again. */
    public CompletableFuture<@Nullable Void> pause() {
        CompletableFuture<@Nullable Void> pause = promise();
        Background.after(RETRY_MILLIS, () -> pause.complete(null));
        return pause;
    }

    /** Sends operations that take effect together or not at all. It sends them once. */
    public CompletableFuture<Reply> write(List<Op> ops) {
        return multi(ops, Reply::new);
    }

    /** Sends a write until it is answered. It must be one that does no harm the second time. */
    public CompletableFuture<Reply> writeUntilAnswered(List<Op> ops) {
        return write(ops)
                .thenCompose(reply -> reply.isLost()
                        ? pause().thenCompose(again -> writeUntilAnswered(ops))
                        : completedFuture(reply));
    }

    public CompletableFuture<Optional<Node>> read(String path) {
        return read(List.of(path)).thenApply(nodes -> Optional.ofNullable(nodes.get(path)));
    }

    /** Reads those of the nodes that exist, and retries after a lost connection. The server may lag behind. */
    public CompletableFuture<Map<String, Node>> read(List<String> paths) {
        Map<String, Node> nodes = new ConcurrentHashMap<>();
        List<CompletableFuture<?>> parts = new ArrayList<>();
        for (int from = 0; from < paths.size(); from += NODES_PER_READ) {
            parts.add(readInto(nodes, paths.subList(from, Math.min(paths.size(), from + NODES_PER_READ))));
        }
        return Futures.all(parts).thenApply(done -> nodes);
    }

    /** As {@link #read(List)}, for some children of one node. The keys are their names. */
    public CompletableFuture<Map<String, Node>> readChildren(String parent, List<String> children) {
        return read(children.stream().map(child -> parent + "/" + child).toList())
                .thenApply(byPath -> {
                    Map<String, Node> byName = new HashMap<>();
                    byPath.forEach((path, node) -> byName.put(path.substring(parent.length() + 1), node));
                    return byName;
                });
    }

    private CompletableFuture<Boolean> readInto(Map<String, Node> nodes, List<String> paths) {
        List<Op> ops = new ArrayList<>();
        for (String path : paths) {
            ops.add(Op.getData(path));
            ops.add(Op.getChildren(path));
        }
        return multi(
                        ops,
                        (code, results) ->
                                code != Code.CONNECTIONLOSS && collect(paths, requireNonNull(results), nodes))
                .thenCompose(read ->
                        read ? completedFuture(true) : pause().thenCompose(again -> readInHalves(nodes, paths)));
    }

    /** A reply that is too large looks like a lost connection, and would be again. */
    private CompletableFuture<Boolean> readInHalves(Map<String, Node> nodes, List<String> paths) {
        int half = paths.size() / 2;
        return half == 0
                ? readInto(nodes, paths)
                : readInto(nodes, paths.subList(0, half))
                        .thenCompose(done -> readInto(nodes, paths.subList(half, paths.size())));
    }

    private boolean collect(List<String> paths, List<OpResult> results, Map<String, Node> nodes) {
        for (int i = 0; i < paths.size(); i++) {
            if (results.get(2 * i) instanceof OpResult.GetDataResult data
                    && results.get(2 * i + 1) instanceof OpResult.GetChildrenResult children) {
                byte[] bytes = Objects.requireNonNullElse(data.getData(), new byte[0]);
                nodes.put(paths.get(i), new Node(bytes, data.getStat(), children.getChildren()));
            } else if (results.get(2 * i) instanceof OpResult.ErrorResult error) {
                expected(error.getErr());
            }
        }
        return true;
    }

    /**
     * Returns the paths of a node's children, of which there may be any number. It tries only once: a reply that is too
     * large looks like a lost connection, and each try costs the connection again.
     */
    public CompletableFuture<List<String>> list(String parent) {
        return multi(List.of(Op.getChildren(parent)), (code, results) -> {
            if (code == Code.CONNECTIONLOSS) {
                throw new ConclaveException("Cannot read " + label + ": the connection was lost. If that happens each"
                        + " time, more names are in use than fit in one reply. Raise jute.maxbuffer.");
            }
            return requireNonNull(results).get(0) instanceof OpResult.GetChildrenResult found
                    ? found.getChildren().stream()
                            .map(child -> parent + "/" + child)
                            .toList()
                    : List.of();
        });
    }

    /** Completes once the server has caught up with its leader. */
    public CompletableFuture<Boolean> sync() {
        CompletableFuture<Code> reply = promise();
        if (!reply.isDone()) {
            handle.sync("/", (code, path, context) -> answer(reply, () -> expected(code)), null);
        }
        return reply.thenCompose(
                code -> code == Code.OK ? completedFuture(true) : pause().thenCompose(again -> sync()));
    }

    /** Starts to watch, ahead of any later request. {@code onChange} may be called without a change. */
    public Watch watch(String path, Watch.Scope scope, Runnable onChange) {
        Watch watch = new Watch(handle, path, scope, onChange, watches::remove);
        watch.start();
        // Only now, since closing it before its start would leave it on the server.
        watches.add(watch);
        if (ended || !watch.isActive()) {
            watch.close();
        }
        return watch;
    }

    private interface Decoder<T> {
        T decode(Code code, @Nullable List<OpResult> results);
    }

    private <T> CompletableFuture<T> multi(List<Op> ops, Decoder<T> decoder) {
        CompletableFuture<T> reply = promise();
        if (!reply.isDone()) {
            handle.multi(
                    ops,
                    (code, path, context, results) -> answer(reply, () -> decoder.decode(expected(code), results)),
                    null);
        }
        return reply;
    }

    private static <T> void answer(CompletableFuture<T> reply, Supplier<T> value) {
        try {
            reply.complete(value.get());
        } catch (RuntimeException | Error e) {
            reply.completeExceptionally(e);
        }
    }

    /** Returns a code that the protocols deal with, where all that leave a request in doubt count as a lost connection. */
    private Code expected(int number) {
        Code code = Code.get(number);
        switch (code) {
            case OK, NONODE, NODEEXISTS, NOTEMPTY, BADVERSION -> {
                return code;
            }
            case CONNECTIONLOSS, SESSIONMOVED, OPERATIONTIMEOUT, REQUESTTIMEOUT, THROTTLEDOP, NOTREADONLY -> {
                return Code.CONNECTIONLOSS;
            }
            case SESSIONEXPIRED, UNKNOWNSESSION -> {
                end();
                throw new LinkEndedException();
            }
            case NOAUTH, AUTHFAILED, INVALIDACL, SESSIONCLOSEDREQUIRESASLAUTH ->
                throw new ConclaveException("ZooKeeper denies access to " + label + " (" + code
                        + "). Give this member the same credentials as the others.");
            default ->
                throw new ConclaveException("ZooKeeper refused a request for " + label + " (" + code
                        + "). The servers must be of version 3.6 or later, and within their quotas.");
        }
    }
}
