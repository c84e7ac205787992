package dev.conclave.contract;

import dev.conclave.Conclave;
import java.io.Serializable;

/** A member that does what a test tells it to, and then dies without closing. */
public interface Victim {
    /** It may run in another process, so it and its result must be serializable: it cannot use the test's fields. */
    interface Action<T> extends Serializable {
        T on(Conclave member) throws Exception;
    }

    /** Runs an action and returns its result. All run on one thread, so a lock that one takes is held in the next. */
    <T> T call(Action<T> action) throws Exception;

    /** Returns once the member is dead. */
    void die();
}
