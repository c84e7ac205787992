package dev.conclave.offheap.tools.cli.run;

import dev.conclave.LockLostException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.Lock;

/** What a {@code run} must hold while its command runs. */
interface Claim {
    String TOKEN = "CONCLAVE_TOKEN";
    String PREVIOUS_HOLDER_DIED = "CONCLAVE_PREVIOUS_HOLDER_DIED";

    /** Returns the environment variables that tell the command what it holds, or nothing if it must not run. */
    Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException;

    /** Tells whether {@link #acquire} gave nothing because the work has been done, and not for lack of time. */
    default boolean isAlreadyDone() {
        return false;
    }

    /** Tells the thread that acquired whether the grant has not been lost with its session. Once false, always false. */
    boolean isValid();

    /** Says who is in the way. */
    String obstacle();

    /** Lets go of what closing the member would not. */
    void release(boolean commandSucceeded);

    /** Reentry costs nothing, and is how a lock that this thread holds tells of its loss. */
    @SuppressWarnings("LockNotBeforeTry")
    static boolean isValid(Lock held) {
        try {
            held.lock();
            held.unlock();
            return true;
        } catch (LockLostException lost) {
            return false;
        }
    }

    static Map<String, String> variables(long token, boolean previousHolderDied) {
        return Map.of(TOKEN, Long.toString(token), PREVIOUS_HOLDER_DIED, Boolean.toString(previousHolderDied));
    }
}
