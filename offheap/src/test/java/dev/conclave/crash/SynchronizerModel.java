package dev.conclave.crash;

import static dev.conclave.crash.Model.require;

import dev.conclave.Conclave;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.Hold;
import dev.conclave.Once;
import dev.conclave.Permit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * A read-write lock, a semaphore and a run-once object. Each move takes one and gives it back. What its rival takes
 * between two of its steps, the rival keeps until the move is over.
 */
final class SynchronizerModel implements Model {
    private static final int PERMITS = 2;

    /** The lock with two stripes, the semaphore with its permits, and the run-once object. */
    static final int ENTRIES = 3 + 1 + PERMITS + 1;

    private static final String NAME = "synchronizer";

    private final SplittableRandom random;
    private final Conclave witness;
    private final List<Runnable> rivalReleases = new ArrayList<>();

    private int readers;
    private boolean writing;
    private long writeToken;
    private boolean writerMayHaveDied;

    private final Set<Integer> permitsOut = new HashSet<>();
    private final long[] permitTokens = new long[PERMITS];

    private boolean done;
    private boolean cutShort;

    SynchronizerModel(SplittableRandom random, Conclave witness) {
        this.random = random;
        this.witness = witness;
    }

    @Override
    public Move next(Mortal actor) {
        return switch (random.nextInt(4)) {
            case 0 -> readOrWrite(actor.member, false);
            case 1 -> readOrWrite(actor.member, true);
            case 2 -> takePermit(actor.member);
            default -> runOnce(actor.member);
        };
    }

    private void releaseRivals() {
        rivalReleases.forEach(Runnable::run);
        rivalReleases.clear();
    }

    private Move move(String operation, Runnable call) {
        return new Move(operation, NAME, () -> {
            try {
                call.run();
            } finally {
                releaseRivals();
            }
        });
    }

    private Move readOrWrite(Conclave member, boolean write) {
        boolean rivalWrites = random.nextBoolean();
        return move(write ? "write" : "read", () -> {
                    Optional<Runnable> release = tryLock(member, write);
                    require(release.isPresent() || !rivalReleases.isEmpty(), "No recovery: a free lock was refused");
                    release.ifPresent(Runnable::run);
                })
                .rivalledBy(other -> tryLock(other, rivalWrites).ifPresent(rivalReleases::add))
                .ifCrashed(() -> {
                    readers = 0;
                    writerMayHaveDied |= write;
                });
    }

    /** Returns the way to unlock. */
    private Optional<Runnable> tryLock(Conclave member, boolean write) {
        FencedReadWriteLock lock = member.readWriteLock(NAME);
        if (!(write ? lock.writeLock() : lock.readLock()).tryLock()) {
            return Optional.empty();
        }
        require(!writing && (!write || readers == 0), "Two holders of a read-write lock");
        if (!write) {
            readers++;
            require(writerMayHaveDied || !lock.previousWriterDied(), "previousHolderDied() is wrong for a reader");
            return Optional.of(() -> {
                readers--;
                lock.readLock().unlock();
            });
        }
        require(lock.writeLock().fencingToken() > writeToken, "A writer's token did not rise");
        require(writerMayHaveDied || !lock.previousWriterDied(), "previousHolderDied() is wrong for a writer");
        writeToken = lock.writeLock().fencingToken();
        writing = true;
        return Optional.of(() -> {
            writing = false;
            writerMayHaveDied = false;
            lock.writeLock().unlock();
        });
    }

    /** A rival would wait for an actor that is paused while it sets the number, so with a rival the number is set before. */
    private Move takePermit(Conclave member) {
        boolean contested = random.nextBoolean();
        Move move = move("take a permit" + (contested ? ", contested" : ""), () -> {
            if (contested) {
                rivalReleases.add(tryPermit(witness).orElseThrow());
            }
            Optional<Runnable> release = tryPermit(member);
            require(release.isPresent() || rivalReleases.size() == PERMITS, "No recovery: a free permit was refused");
            release.ifPresent(Runnable::run);
        });
        return contested ? move.rivalledBy(other -> tryPermit(other).ifPresent(rivalReleases::add)) : move;
    }

    private Optional<Runnable> tryPermit(Conclave member) {
        return member.semaphore(NAME, PERMITS).tryHold(Duration.ZERO).map(permit -> {
            require(permitsOut.add(permit.index()), "Two holders of a permit");
            require(permit.fencingToken() > permitTokens[permit.index()], "A permit's token did not rise");
            permitTokens[permit.index()] = permit.fencingToken();
            return () -> {
                permitsOut.remove(permit.index());
                permit.close();
            };
        });
    }

    private Move runOnce(Conclave member) {
        if (witness.once(NAME).isDone()) {
            reset();
        }
        return move(
                        "run once",
                        () -> require(tryRun(member) != Once.Outcome.TIMED_OUT, "No recovery: a task waits for nobody"))
                .rivalledBy(this::tryRun)
                .ifCrashed(() -> cutShort = true);
    }

    private Once.Outcome tryRun(Conclave member) {
        Once.Outcome outcome = member.once(NAME).tryRun(Duration.ZERO, attempt -> {
            require(!done || attempt.previousRunnerDied(), "Two holders: a task ran again");
            require(cutShort || !attempt.previousRunnerDied(), "previousHolderDied() is wrong for a runner");
            done = true;
        });
        require(done || outcome == Once.Outcome.TIMED_OUT, "A task is done that has not run");
        return outcome;
    }

    private void reset() {
        witness.once(NAME).reset();
        done = false;
        cutShort = false;
    }

    @Override
    public void drain() {
        tryLock(witness, true).orElseThrow().run();
        List<Permit> all = List.of(
                witness.semaphore(NAME, PERMITS).hold(),
                witness.semaphore(NAME, PERMITS).hold());
        all.forEach(Hold::close);
        reset();
    }
}
