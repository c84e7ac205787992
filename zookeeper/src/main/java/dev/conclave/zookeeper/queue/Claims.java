package dev.conclave.zookeeper.queue;

import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.session.Sessions;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A member's claims. Those for one thing wait in a line here, so that ZooKeeper sees one of them at a time. */
public final class Claims {
    private static final int HINTS = 1024;

    private final Sessions sessions;
    private final Set<Claim> unfinished = new HashSet<>();
    private final Map<Object, Set<Claim>> lines = new HashMap<>();

    /** By a name's hash, whether its last claim met others. It only saves a request, so races and collisions do no harm. */
    private final boolean[] contended = new boolean[HINTS];

    private @Nullable Supplier<RuntimeException> refusal;

    public Claims(Sessions sessions) {
        this.sessions = sessions;
    }

    /** Makes a claim. One that is not {@code patient} waits for nobody, in this member or another. */
    public Claim submit(Rule rule, boolean patient) {
        Claim claim = new Claim(this, sessions, rule, patient);
        boolean first = true;
        Supplier<RuntimeException> refused;
        synchronized (this) {
            refused = refusal;
            unfinished.add(claim);
            if (claim.line != null && refused == null) {
                Set<Claim> line = lines.computeIfAbsent(claim.line, none -> new LinkedHashSet<>());
                first = line.isEmpty();
                if (first || patient) {
                    line.add(claim);
                }
            }
        }
        if (refused != null) {
            claim.fail(refused.get());
        } else if (first) {
            claim.start();
        } else if (!patient) {
            claim.cancel();
        }
        return claim;
    }

    void leaveLine(Claim claim) {
        Claim next = null;
        synchronized (this) {
            Set<Claim> line = claim.line == null ? null : lines.get(claim.line);
            if (line == null) {
                return;
            }
            boolean wasFirst = line.iterator().next().equals(claim);
            line.remove(claim);
            if (line.isEmpty()) {
                lines.remove(claim.line);
            } else if (wasFirst && refusal == null) {
                next = line.iterator().next();
            }
        }
        if (next != null) {
            next.start();
        }
    }

    /** The claim has no node left, or none that its session's end will not remove. */
    void finish(Claim claim) {
        leaveLine(claim);
        synchronized (this) {
            unfinished.remove(claim);
        }
        claim.finished().complete(true);
    }

    boolean expectsOthers(Name name) {
        return contended[name.text().hashCode() & (HINTS - 1)];
    }

    void noteCompany(Name name, boolean metOthers) {
        contended[name.text().hashCode() & (HINTS - 1)] = metOthers;
    }

    /** Fails all claims that wait, and all later ones. */
    public void close(Supplier<RuntimeException> reason) {
        synchronized (this) {
            refusal = reason;
        }
        snapshot().forEach(claim -> claim.fail(reason.get()));
    }

    /** Tells whether a caller holds anything. A term does not count, since closing the member ends it. */
    public synchronized boolean isAnyHeld() {
        return unfinished.stream().anyMatch(claim -> claim.isHeld() && claim.rule.name.kind() != Kind.ELECTION);
    }

    /** Completes when all claims so far have finished. */
    public CompletableFuture<?> finished() {
        return Futures.all(snapshot().stream().map(Claim::finished).toList());
    }

    private synchronized List<Claim> snapshot() {
        return List.copyOf(unfinished);
    }
}
