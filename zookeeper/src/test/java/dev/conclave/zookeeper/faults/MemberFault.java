package dev.conclave.zookeeper.faults;

import static dev.conclave.testing.Child.PATIENCE;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** What can happen to one member. Each is over when {@link #strike} returns. */
enum MemberFault {
    KILL,
    SHORT_FREEZE,
    LONG_FREEZE,
    SHORT_CUT,
    LONG_CUT,
    LOST_REPLY_TO_CREATE,
    LOST_REPLY_TO_DELETE;

    private static final String FOLDERS = "locks|read-write-locks|semaphores|elections";

    /** {@code share}, from 0 to 1, picks the length: below the session's time-out, or above it. */
    void strike(Machine machine, Duration timeout, double share) throws Exception {
        boolean outlastsSession = this == LONG_FREEZE || this == LONG_CUT;
        long millis = (long) (timeout.toMillis() * (outlastsSession ? 1.15 + share / 4 : share));
        switch (this) {
            case KILL -> {
                machine.child().kill();
                machine.child().close();
                machine.start();
            }
            case SHORT_FREEZE, LONG_FREEZE -> {
                machine.child().freeze();
                Thread.sleep(millis);
                machine.child().thaw();
            }
            case SHORT_CUT, LONG_CUT -> {
                machine.routes.forEach(Proxy::cut);
                Thread.sleep(millis);
                machine.routes.forEach(Proxy::heal);
            }
            case LOST_REPLY_TO_CREATE -> loseReply(machine, write -> write.createsIn(FOLDERS));
            case LOST_REPLY_TO_DELETE -> loseReply(machine, write -> write.deletesIn(FOLDERS));
        }
    }

    private static void loseReply(Machine machine, Predicate<Proxy.Write> match) throws Exception {
        CompletableFuture.anyOf(machine.routes.stream()
                        .map(route -> route.loseReplyTo(match))
                        .toArray(CompletableFuture<?>[]::new))
                .get(PATIENCE.toSeconds(), SECONDS);
        machine.routes.forEach(Proxy::disarm);
    }
}
