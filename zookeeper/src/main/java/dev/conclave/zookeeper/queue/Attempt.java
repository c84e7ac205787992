package dev.conclave.zookeeper.queue;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.conclave.ConclaveException;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.connection.Reply;
import dev.conclave.zookeeper.connection.Watch;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Ticket;
import dev.conclave.zookeeper.session.Session;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.zookeeper.CreateMode;
import org.jspecify.annotations.Nullable;

/**
 * One claim's way to a seat within one session. Its steps run one after the other, each when the reply to the last has
 * come, so no thread waits.
 *
 * <p>An idle name is taken with one write. Otherwise the claim gets a ticket, watches the ticket ahead of it, and bids when
 * that is gone. So one release wakes one waiter.
 */
final class Attempt {
    private enum Mood {
        PATIENT,
        /** It makes one more try, and then gives up. */
        HURRIED,
        CANCELLED
    }

    private final Session session;
    private final Link link;
    private final Rule rule;
    private final String path;
    private final String id;
    private final Runnable onQueued;

    private volatile Mood mood;
    private volatile boolean changed;
    private volatile @Nullable CompletableFuture<Boolean> sleep;

    private @Nullable String ticket;
    private @Nullable Watch watch;
    private boolean alone = true;
    private boolean waited;

    Attempt(Session session, Rule rule, boolean patient, Runnable onQueued) {
        this.session = session;
        this.link = session.link();
        this.rule = rule;
        this.path = session.nodes().path(rule.name);
        this.id = session.newId();
        this.onQueued = onQueued;
        this.mood = patient ? Mood.PATIENT : Mood.HURRIED;
    }

    /** Completes with a grant, or with nothing once the claim has given up and has no node left. */
    CompletableFuture<Optional<Grant>> run(boolean expectOthers) {
        session.footprint().enter(path);
        return (expectOthers && rule.needsTicket(isPatient()) ? enqueue() : bidForIdleName())
                .exceptionallyCompose(this::fail);
    }

    /** A refusal leaves at most the ticket. After anything else, only the end of the session removes all for certain. */
    private CompletableFuture<Optional<Grant>> fail(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        if (!(cause instanceof ConclaveException)) {
            link.end();
        }
        return giveUp().thenCompose(gone -> failedFuture(failure));
    }

    synchronized void hurry() {
        if (mood == Mood.PATIENT) {
            mood = Mood.HURRIED;
        }
    }

    synchronized void cancel() {
        mood = Mood.CANCELLED;
    }

    /** Makes the claim look again, if it sleeps or as soon as it would. */
    void wake() {
        changed = true;
        CompletableFuture<Boolean> current = sleep;
        if (current != null) {
            current.complete(true);
        }
    }

    private boolean isPatient() {
        return mood == Mood.PATIENT;
    }

    private Bid newBid() {
        return new Bid(session, path);
    }

    private CompletableFuture<Optional<Grant>> bidForIdleName() {
        Bid bid = rule.whenIdle(newBid());
        return bid.send(id).thenCompose(reply -> {
            if (reply.isDone()) {
                return granted(bid, reply);
            }
            if (reply.missesANode()) {
                throw new ConclaveException("The folder of the " + rule.name + " was deleted from ZooKeeper. Stop every"
                        + " member, and delete the rest of the domain too.");
            }
            return rule.needsTicket(isPatient()) && mood != Mood.CANCELLED ? enqueue() : look();
        });
    }

    /** The ticket is found again by the claim's id, so its reply may be lost. */
    private CompletableFuture<Optional<Grant>> enqueue() {
        String stem = path + "/" + Ticket.stem(rule.wish(), System.currentTimeMillis(), id);
        changed = false;
        CompletableFuture<Reply> created =
                session.write(List.of(session.nodes().create(stem, CreateMode.EPHEMERAL_SEQUENTIAL)));
        CompletableFuture<Optional<Node>> queue = link.read(path);
        return created.thenCompose(reply ->
                reply.isLost() ? session.barrier().thenCompose(passed -> look()) : queue.thenCompose(this::consider));
    }

    private CompletableFuture<Optional<Grant>> look() {
        changed = false;
        return link.read(path).thenCompose(this::consider);
    }

    private CompletableFuture<Optional<Grant>> consider(Optional<Node> found) {
        List<Ticket> queue = Ticket.queue(found.map(Node::children).orElse(List.of()));
        int place = 0;
        while (place < queue.size() && !queue.get(place).claimId().equals(id)) {
            place++;
        }
        ticket = place < queue.size() ? path + "/" + queue.get(place).node() : null;
        if (mood == Mood.CANCELLED) {
            return giveUp();
        }
        if (found.isEmpty()) {
            return bidForIdleName();
        }
        Node node = found.get();
        boolean patient = isPatient();
        if (ticket == null && rule.needsTicket(patient)) {
            return enqueue();
        }
        alone = node.children().size() == (ticket == null ? 0 : 1);
        rule.requireAgreement(node, queue);
        Ticket blocker = rule.blocker(queue.subList(0, place), patient);
        if (blocker != null) {
            return sleepOn(new Rule.Obstacle(blocker.node()), patient);
        }
        return link.readChildren(path, rule.seatsToRead(node)).thenCompose(seats -> {
            Rule.Outlook outlook = rule.decide(newBid(), path, node, seats);
            return outlook instanceof Bid bid ? send(bid) : sleepOn((Rule.Obstacle) outlook, patient);
        });
    }

    private CompletableFuture<Optional<Grant>> send(Bid bid) {
        if (mood == Mood.CANCELLED) {
            return giveUp();
        }
        if (ticket != null && !rule.staysInQueue()) {
            bid.with(DomainNodes.delete(ticket));
        }
        return bid.send(id).thenCompose(reply -> reply.isDone() ? granted(bid, reply) : look());
    }

    private CompletableFuture<Optional<Grant>> sleepOn(Rule.Obstacle obstacle, boolean patient) {
        if (!patient) {
            return giveUp();
        }
        waited = true;
        onQueued.run();
        boolean onAny = obstacle.equals(Rule.Obstacle.ANY);
        if (onAny && (watch == null || !watch.isActive())) {
            // This watch does not say whether the change has happened already.
            watch = link.watch(path, Watch.Scope.TREE, this::wake);
            return look();
        }
        if (!onAny) {
            stopWatching();
            watch = link.watch(path + "/" + obstacle.node(), Watch.Scope.NODE, this::wake);
        }
        CompletableFuture<Boolean> woken = link.promise();
        sleep = woken;
        if (changed || !isPatient()) {
            woken.complete(true);
        }
        return woken.thenCompose(awake -> {
            if (!onAny) {
                stopWatching();
            }
            if (mood == Mood.CANCELLED) {
                return giveUp();
            }
            Bid bid = isPatient() ? rule.whenWoken(newBid()) : null;
            return bid != null ? send(bid) : look();
        });
    }

    private void stopWatching() {
        if (watch != null) {
            watch.close();
            watch = null;
        }
    }

    private CompletableFuture<Optional<Grant>> granted(Bid bid, Reply reply) {
        stopWatching();
        Grant.Position position = new Grant.Position(path, bid.seat(), id, rule.staysInQueue() ? ticket : null);
        return completedFuture(Optional.of(new Grant(
                session, position, session.base() + reply.zxid(), bid.followsDeath(), alone && !waited, waited)));
    }

    /** A ticket that cannot be deleted would block the queue for as long as the session lasts, so that must end. */
    private CompletableFuture<Optional<Grant>> giveUp() {
        stopWatching();
        CompletableFuture<?> deleted =
                ticket == null ? completedFuture(true) : link.writeUntilAnswered(List.of(DomainNodes.delete(ticket)));
        return deleted.handle((done, failure) -> {
            if (failure != null) {
                link.end();
            } else if (!link.hasEnded()) {
                session.footprint().leaveAndTidy(path);
            }
            return Optional.empty();
        });
    }
}
