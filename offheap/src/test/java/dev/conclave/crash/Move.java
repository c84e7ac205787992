package dev.conclave.crash;

import dev.conclave.Conclave;
import java.util.function.Consumer;

/**
 * One operation of one member, with the checks of its result.
 *
 * @param operation names its kind. Crashes are counted, and steps estimated, by kind.
 * @param rival what another member does between two of its steps. It must not wait for the first.
 * @param afterCrash brings the model up to date if the member has crashed, whether or not the call had returned
 */
record Move(String operation, String object, Call call, Consumer<Conclave> rival, Runnable afterCrash) {
    interface Call {
        void run() throws InterruptedException;
    }

    Move(String operation, String object, Call call) {
        this(operation, object, call, other -> {}, () -> {});
    }

    Move rivalledBy(Consumer<Conclave> action) {
        return new Move(operation, object, call, action, afterCrash);
    }

    Move ifCrashed(Runnable action) {
        return new Move(operation, object, call, rival, action);
    }
}
