package dev.conclave.crash;

import static dev.conclave.crash.Model.require;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;

/** More locks than the domain has entries, so that their names are reclaimed and inserted all the time. */
@SuppressWarnings("LockNotBeforeTry")
final class LockModel implements Model {
    /** How many locks may be held or marked by a death at once. One more can be in the middle of a call. */
    static final int MAX_BUSY = 4;

    private static final int LOCKS = 24;
    private static final int POPULAR = 3;

    private enum Death {
        NONE,
        /** A member died while it acquired or released. */
        POSSIBLE,
        CERTAIN
    }

    private static final class State {
        final String name;
        Conclave holder;
        Runnable release;
        long token;
        Death death = Death.NONE;

        State(String name) {
            this.name = name;
        }

        boolean isBusy() {
            return holder != null || death != Death.NONE;
        }

        void doubt() {
            death = death == Death.NONE ? Death.POSSIBLE : death;
        }
    }

    private interface Acquisition {
        boolean on(FencedLock lock) throws InterruptedException;
    }

    private final SplittableRandom random;
    private final Conclave witness;
    private final List<State> locks =
            IntStream.range(0, LOCKS).mapToObj(i -> new State("lock-" + i)).toList();

    LockModel(SplittableRandom random, Conclave witness) {
        this.random = random;
        this.witness = witness;
    }

    @Override
    public Move next(Mortal actor) {
        Conclave member = actor.member;
        List<State> busy = locks.stream().filter(State::isBusy).toList();
        List<State> mine = heldBy(member);
        if (!mine.isEmpty() && random.nextBoolean()) {
            return unlock(mine.get(0));
        }
        boolean popular = random.nextInt(3) > 0;
        State state = busy.size() >= MAX_BUSY
                ? busy.get(random.nextInt(busy.size()))
                : locks.get(random.nextInt(popular ? POPULAR : LOCKS));
        if (member.equals(state.holder)) {
            return unlock(state);
        }
        if (state.holder != null) {
            return contest(member, state);
        }
        // The other names have mostly lost their entries since they were last used.
        String kind = state.isBusy() ? ", recovering" : locks.indexOf(state) < POPULAR ? "" : ", inserting";
        return switch (random.nextInt(6)) {
            case 0 -> tryLock("tryLock" + kind, member, state);
            case 1 -> await("timed tryLock" + kind, member, state, lock -> lock.tryLock(1, TimeUnit.HOURS));
            case 2 ->
                await("lockInterruptibly" + kind, member, state, lock -> {
                    lock.lockInterruptibly();
                    return true;
                });
            case 3 -> hold("hold" + kind, member, state, FencedLock::hold);
            case 4 -> hold("holdAsync" + kind, member, state, lock -> join(lock.holdAsync(), actor.tripwire));
            default ->
                await("lock" + kind, member, state, lock -> {
                    lock.lock();
                    return true;
                });
        };
    }

    /** The rival keeps the lock if it gets it. One of the two must end up as the holder. */
    private Move tryLock(String operation, Conclave member, State state) {
        return new Move(operation, state.name, () -> {
                    attempt(member, state);
                    require(state.holder != null, "No recovery: a free lock was refused");
                })
                .rivalledBy(other -> attempt(other, state))
                .ifCrashed(state::doubt);
    }

    private Move await(String operation, Conclave member, State state, Acquisition acquisition) {
        return blocking(operation, state, () -> {
            require(acquisition.on(member.lock(state.name)), "No recovery: a free lock was refused");
            acquired(member, state);
        });
    }

    private Move hold(String operation, Conclave member, State state, Function<FencedLock, Hold> acquisition) {
        return blocking(operation, state, () -> {
            Hold hold = acquisition.apply(member.lock(state.name));
            acquired(member, state, hold.fencingToken(), hold.previousHolderDied());
            state.release = hold::close;
        });
    }

    /** The steps are another thread's, which may have tripped where it cannot tell the future. */
    private static Hold join(CompletableFuture<Hold> future, Tripwire tripwire) {
        tripwire.awaitUnlessTripped(future::isDone, "a free lock is not granted");
        if (tripwire.hasTripped()) {
            throw new Tripwire.Tripped();
        }
        return future.join();
    }

    /** The rival lets go at once, since the call would wait for it. */
    private Move blocking(String operation, State state, Move.Call call) {
        return new Move(operation, state.name, call)
                .rivalledBy(other -> {
                    if (attempt(other, state)) {
                        release(state);
                    }
                })
                .ifCrashed(state::doubt);
    }

    /** Now and then it waits long enough to ask for the next turn. The holder may let go in the meantime. */
    private Move contest(Conclave member, State state) {
        long micros = random.nextInt(8) == 0 ? 1_500 : 0;
        return new Move(micros == 0 ? "tryLock, held" : "timed tryLock, held", state.name, () -> {
                    if (member.lock(state.name).tryLock(micros, TimeUnit.MICROSECONDS)) {
                        acquired(member, state);
                    }
                })
                .rivalledBy(other -> release(state))
                .ifCrashed(state::doubt);
    }

    private Move unlock(State state) {
        return new Move("unlock", state.name, () -> release(state))
                .rivalledBy(other -> attempt(other, state))
                .ifCrashed(state::doubt);
    }

    /** Closes a member, which leaves only once it has unlocked all that it holds. */
    Move close(Conclave member) {
        List<State> held = heldBy(member);
        return new Move(held.isEmpty() ? "close" : "close, then unlock", "", () -> {
                    member.close();
                    held.forEach(this::release);
                })
                .ifCrashed(() -> held.forEach(State::doubt));
    }

    private List<State> heldBy(Conclave member) {
        return locks.stream().filter(state -> member.equals(state.holder)).toList();
    }

    private static boolean attempt(Conclave member, State state) {
        boolean won = member.lock(state.name).tryLock();
        if (won) {
            acquired(member, state);
        }
        return won;
    }

    private static void acquired(Conclave member, State state) {
        FencedLock lock = member.lock(state.name);
        acquired(member, state, lock.fencingToken(), lock.previousHolderDied());
        state.release = lock::unlock;
    }

    private static void acquired(Conclave member, State state, long token, boolean afterDeath) {
        require(state.holder == null, "Two holders");
        require(token > state.token, "A token did not rise");
        require(afterDeath ? state.death != Death.NONE : state.death != Death.CERTAIN, "previousHolderDied() is wrong");
        state.token = token;
        state.holder = member;
        state.death = Death.NONE;
    }

    private void release(State state) {
        state.holder = null;
        state.death = Death.NONE;
        state.release.run();
    }

    @Override
    public void gone(Conclave member) {
        for (State state : heldBy(member)) {
            state.holder = null;
            state.death = Death.CERTAIN;
        }
    }

    @Override
    public void drain() {
        heldBy(witness).forEach(this::release);
        for (State state : locks) {
            require(attempt(witness, state), "No recovery: a free lock was refused");
            release(state);
        }
    }
}
