package dev.conclave.zookeeper.neighbours;

import static java.util.Objects.requireNonNull;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.Hold;
import dev.conclave.MemberSettings;
import dev.conclave.support.Log;
import dev.conclave.zookeeper.connection.Background;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.LinkEndedException;
import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.connection.Watch;
import dev.conclave.zookeeper.layout.MemberRecord;
import dev.conclave.zookeeper.session.Neighbourhood;
import dev.conclave.zookeeper.session.Session;
import dev.conclave.zookeeper.session.Sweep;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Each session holds a lock, named by its id, in a {@link HostDomain}, and waits for the locks of the other sessions there.
 *
 * <p><b>Why no live holder is cleared.</b> A session takes its lock before it has a node, and releases it only when it is
 * over. The host engine never takes a lock from a process that is alive, frozen or not. So whoever else gets the lock with
 * {@code previousHolderDied()} knows that the session's process is dead, or the session over, <em>provided that it is the
 * same lock</em>. In a copy of the file, on a cloned machine or a restored volume, a live holder looks dead. Therefore the
 * session's node records the boot and the file, and a neighbour waits only where both are its own.
 */
public final class Neighbours implements Neighbourhood {
    private static final AtomicBoolean REHEARSED = new AtomicBoolean();

    private final MemberSettings settings;
    private final String root;

    /** The sessions that need no further look: they are awaited, or on another host. */
    private final Set<String> known = ConcurrentHashMap.newKeySet();

    private volatile @Nullable HostDomain domain;
    private volatile @Nullable Session current;
    private @Nullable Hold own;
    private boolean warned;

    public Neighbours(MemberSettings settings, String root) {
        this.settings = settings;
        this.root = root;
    }

    public Optional<Conclave> hostMember() {
        return Optional.ofNullable(domain).map(HostDomain::member);
    }

    @Override
    public String enter(String session) {
        try {
            HostDomain host = domain;
            if (host == null || !host.isIntact()) {
                close();
                host = HostDomain.open(settings, root);
                domain = host;
            }
            // Through a future, so that the code for which a takeover will wait is loaded now.
            own = Futures.result(host.member().lock(session).holdAsync());
            return host.place();
        } catch (IOException | RuntimeException e) {
            if (!warned) {
                warned = true;
                Log.warn(
                        "Other members on this host cannot prove this one's death, so a crash will cost the session's"
                                + " time-out. Name a directory in which the engine \"host\" works. " + e,
                        null);
            }
            return "";
        }
    }

    @Override
    public void watch(Session session) {
        current = session;
        HostDomain host = domain;
        if (host != null) {
            look(session, host);
            Background.start("conclave-neighbours", () -> forgetEndedSessions(session, host));
        }
    }

    /** Runs again whenever the members change, until the session is over. */
    private void look(Session session, HostDomain host) {
        Link link = session.link();
        String members = session.nodes().members();
        CompletableFuture<Boolean> changed = link.promise();
        link.watch(members, Watch.Scope.CHILDREN, () -> changed.complete(true));
        CompletableFuture<?> seen = link.read(members)
                .thenCompose(folder -> {
                    List<String> present = folder.map(Node::children).orElse(List.of());
                    known.retainAll(Set.copyOf(present));
                    return link.readChildren(
                            members,
                            present.stream()
                                    .filter(child -> !known.contains(child))
                                    .toList());
                })
                .thenAccept(newcomers -> newcomers.forEach((child, node) -> {
                    String id = MemberRecord.sessionOf(child);
                    if (known.add(child)
                            && !id.equals(session.id())
                            && MemberRecord.decode(node.data()).place().equals(host.place())) {
                        // The host engine may block for a moment, and ZooKeeper's event thread must not.
                        Background.start("conclave-neighbours", () -> await(host, id, members + "/" + child));
                    }
                }));
        Futures.whenDone(seen.thenCompose(done -> changed).thenCompose(done -> link.pause()), (done, failure) -> {
            if (failure == null) {
                look(session, host);
            }
        });
    }

    private void await(HostDomain host, String id, String memberNode) {
        if (!REHEARSED.getAndSet(true)) {
            Session session = requireNonNull(current);
            Futures.whenDone(Sweep.rehearse(session.link(), session.nodes()), () -> {});
        }
        try {
            Futures.whenDone(host.member().lock(id).holdAsync(), (hold, failure) -> {
                if (hold != null) {
                    conclude(host, hold, memberNode);
                }
            });
        } catch (IllegalStateException hostMemberStopped) {
            // The time-out remains.
        }
    }

    /** The lock is kept until the nodes are gone, so that if this process dies too, the next neighbour takes over. */
    private void conclude(HostDomain host, Hold hold, String memberNode) {
        Session session = requireNonNull(current);
        if (!hold.previousHolderDied() || !hold.isValid() || !host.isIntact()) {
            hold.close();
            return;
        }
        Futures.whenDone(
                Sweep.everywhere(session.link(), session.nodes(), memberNode),
                (done, failure) -> Background.start("conclave-neighbours", () -> {
                    hold.close();
                    if (failure == null) {
                        Log.info("Ended the session " + hold.name() + " of a process on this host that has died");
                    }
                }));
    }

    /** Frees the locks of dead sessions that ZooKeeper has ended by itself, for which nobody waits. */
    private static void forgetEndedSessions(Session session, HostDomain host) {
        try {
            Set<String> dead = host.member().status().locks().stream()
                    .filter(lock -> lock.holder().isEmpty())
                    .map(DomainStatus.HeldLock::name)
                    .collect(Collectors.toCollection(HashSet::new));
            if (!dead.isEmpty()) {
                Futures.result(session.link().read(session.nodes().members()))
                        .ifPresent(folder ->
                                folder.children().forEach(child -> dead.remove(MemberRecord.sessionOf(child))));
                dead.forEach(host.member()::forgetDeadHolder);
            }
        } catch (IllegalStateException | LinkEndedException stopped) {
            // The next joiner does it.
        }
    }

    @Override
    public void leave() {
        if (own != null) {
            own.close();
            own = null;
        }
    }

    @Override
    public void close() {
        HostDomain host = domain;
        domain = null;
        known.clear();
        if (host != null) {
            host.close();
        }
    }
}
