package dev.conclave.offheap.engine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.place.Location;
import dev.conclave.offheap.place.Place;
import dev.conclave.offheap.runtime.Pause;
import dev.conclave.support.FailureListeners;
import dev.conclave.support.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sees a failed member out of its domain and, if it rejoins, back in. It has a thread only after a failure. */
final class Recovery {
    /*
     * Why nobody holds twice.
     *
     * 1. A member frees its slot only when it can never act on the old registers again. It has stopped, so it starts
     *    nothing; no thread has a gate, so it holds nothing; and each term that the failure cut short was ended by the
     *    application, whose work we cannot see. The agent and `run` never end one, and so keep their slots to the last.
     *
     * 2. So the old registers, which our mapping outlasts, name everybody who may still act on them. A free slot proves
     *    that its member has let go, or was proved dead. A taken one counts until the usual proof of death, which a
     *    frozen peer, a peer of a release that never lets go, or a killed `run` whose command lives does not give, and
     *    which is out of reach for a peer in another PID namespace whose socket is gone. No time-out stands in for it.
     *
     * 3. Once the old registers are out of place, that list only shrinks. A joiner locks its byte first and checks that
     *    its files are in place second; we see them out of place first and look for slots and bytes second. So a joiner
     *    that we miss fails before it can grant anything.
     *
     * 4. We join again only if the list is empty, or if the registers that we have opened are the old ones, in which case
     *    nothing was lost. Either way we pass every check that a newcomer must.
     *
     * 5. Until the list is empty, we are the best witness against newcomers, and so keep the old files open. A member that
     *    rejoins also locks a byte of whatever members file is there now, which shows in every namespace.
     *
     * 6. Leases, decisions and finished run-once tasks outlive their members. They are written to the new registers while newcomers are still
     *    kept out, by a member that grants nothing and leaves at once.
     */

    private static final long POLL = MILLISECONDS.toNanos(50);
    private static final long POLL_WHEN_STUCK = MILLISECONDS.toNanos(250);
    private static final long PATIENCE = SECONDS.toNanos(5);

    /** Whoever is deleting a directory would stumble over a file that we create in it. */
    private static final long SETTLING = MILLISECONDS.toNanos(100);

    /** What only a member that rejoins does. */
    interface Rejoiner {
        /** Ends the terms whose listeners have returned from hearing of the failure. */
        void endFinishedTerms();

        /** Joins at this place, which it takes over, and points the handles there. */
        void rejoin(Place place, @Nullable CarriedState carried) throws IOException;

        void resumeCandidacies();
    }

    private interface Step {
        /** Returns null when the step is done. */
        @Nullable
        Obstacle attempt() throws IOException;
    }

    private final FailureListeners listeners = new FailureListeners();
    private final @Nullable Location location;
    private final @Nullable Rejoiner rejoiner;

    /** Held throughout one failure's recovery, since the next failure may come before its last call to a listener. */
    private final Object turn = new Object();

    /** Held during an attempt, so that none outlasts {@link #close}. No user code runs under it. */
    private final Object attempting = new Object();

    private volatile boolean closed;

    /** Without a location, nothing can be carried over, and the member stays in newcomers' way instead. */
    Recovery(@Nullable Location location, @Nullable Rejoiner rejoiner) {
        this.location = location;
        this.rejoiner = rejoiner;
    }

    FailureListeners listeners() {
        return listeners;
    }

    boolean rejoins() {
        return rejoiner != null;
    }

    /** Call it once the member has stopped leading. */
    void start(DomainMember failed) {
        Thread thread = new Thread(
                null,
                new Run(failed),
                "conclave-recovery-" + failed.place().label().name(),
                0,
                false);
        thread.setDaemon(true);
        thread.start();
    }

    /** When this returns, no file is created or kept open on the member's behalf any more. */
    void close() {
        closed = true;
        synchronized (attempting) {
            try {
                letJoinersIn();
            } catch (IOException e) {
                Log.warn("Cannot close a members file", e);
            }
        }
    }

    private void letJoinersIn() throws IOException {
        if (location != null) {
            location.letJoinersIn();
        }
    }

    /** The recovery from one failure. */
    private final class Run implements Runnable {
        private final DomainMember failed;
        private final FormerDomain former;
        private final String who;

        private @Nullable CarriedState carried;
        private boolean hasLeft;
        private long waitingSince;
        private boolean stuck;

        Run(DomainMember failed) {
            this.failed = failed;
            this.former = new FormerDomain(failed.place(), failed.lifecycle());
            this.who = "This member of " + failed.place().label();
        }

        @Override
        public void run() {
            synchronized (turn) {
                if (failed.lifecycle().isClosed()) {
                    return;
                }
                Pause.uninterruptibly(SETTLING);
                // Ahead of the listeners, which may take long. Letting go tries again, and reports what goes wrong.
                attempt(this::keepJoinersOut);
                if (closed) {
                    return;
                }
                listeners.failed(failed.lifecycle().failureMessage());
                waitingSince = System.nanoTime();
                if (!complete(this::letGo)) {
                    return;
                }
                if (rejoiner == null) {
                    reportStuck(failed.lifecycle().failureMessage());
                    complete(this::leave);
                } else if (complete(this::rejoin) && complete(this::resume)) {
                    Log.info(who + " has rejoined.");
                    listeners.rejoined();
                }
            }
        }

        private @Nullable Obstacle keepJoinersOut() throws IOException {
            if (former.isInPlace()) {
                letJoinersIn();
            } else if (rejoiner != null && location != null) {
                location.keepJoinersOut();
            }
            return null;
        }

        private @Nullable Obstacle letGo() throws IOException {
            if (rejoiner != null) {
                rejoiner.endFinishedTerms();
            }
            // First, so that a directory that cannot be written keeps no peer waiting for us.
            Obstacle own = failed.letGo();
            if (own != null) {
                attempt(this::keepJoinersOut);
            }
            return own;
        }

        /** Closes the old files, once newcomers can do no harm. */
        private @Nullable Obstacle leave() throws IOException {
            if (!former.isInPlace()) {
                attempt(this::keepJoinersOut);
                Obstacle remaining = former.remainingMember();
                if (remaining != null) {
                    return remaining;
                }
                carried = former.readState();
                if (rejoiner != null || !carried.isEmpty()) {
                    if (location == null) {
                        return new Obstacle("its leases and decisions have nowhere to go");
                    }
                    carryOver(location, carried);
                }
            } else if (rejoiner != null) {
                // The old files stay open: they may yet be deleted, and then we need them to tell who remains.
                former.letJoinersIn();
                letJoinersIn();
                return null;
            }
            failed.leave();
            hasLeft = true;
            letJoinersIn();
            return null;
        }

        private void carryOver(Location to, CarriedState state) throws IOException {
            Place place = to.openAheadOfJoiners(state.status().settings());
            state.raiseTokenFloor(place.storage());
            try (DomainMember carrier = DomainMember.join(place, Duration.ZERO)) {
                state.writeTo(carrier.primitives());
                carrier.lifecycle().check();
            }
        }

        private @Nullable Obstacle rejoin() throws IOException {
            Obstacle obstacle = hasLeft ? null : leave();
            if (obstacle != null) {
                return obstacle;
            }
            Place place = Objects.requireNonNull(location).open();
            boolean safe = false;
            try {
                safe = hasLeft || former.isOpenedBy(place);
            } finally {
                if (!safe) {
                    place.close();
                }
            }
            if (!safe) {
                return new Obstacle("its files were replaced while they were being opened");
            }
            Objects.requireNonNull(rejoiner).rejoin(place, hasLeft ? carried : null);
            failed.leave();
            return null;
        }

        private @Nullable Obstacle resume() {
            Objects.requireNonNull(rejoiner).resumeCandidacies();
            return null;
        }

        /** Repeats a step until it is done, and returns false if the member is closed first. */
        private boolean complete(Step step) {
            for (Obstacle obstacle = attempt(step); obstacle != null && !closed; obstacle = attempt(step)) {
                if (obstacle.isOwnHold()) {
                    waitingSince = System.nanoTime();
                } else if (!stuck && System.nanoTime() - waitingSince >= PATIENCE) {
                    String message =
                            who + " cannot " + (rejoiner == null ? "let go" : "rejoin") + ": " + obstacle.text();
                    Log.error(message);
                    reportStuck(message);
                }
                Pause.uninterruptibly(stuck ? POLL_WHEN_STUCK : POLL);
            }
            return !closed;
        }

        private void reportStuck(String reason) {
            if (!stuck) {
                stuck = true;
                listeners.stuck(reason);
            }
        }

        private @Nullable Obstacle attempt(Step step) {
            // A listener may have left the flag set.
            Thread.interrupted();
            synchronized (attempting) {
                try {
                    return closed ? null : step.attempt();
                } catch (ConclaveException e) {
                    return new Obstacle(String.valueOf(e.getMessage()));
                } catch (IOException | RuntimeException | VirtualMachineError e) {
                    return new Obstacle(e.toString());
                }
            }
        }
    }
}
