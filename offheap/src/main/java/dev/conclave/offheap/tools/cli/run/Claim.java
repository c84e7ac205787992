package dev.conclave.offheap.tools.cli.run;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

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

    /** Says who is in the way. */
    String obstacle();

    /** Lets go of what closing the member would not. */
    void release(boolean commandSucceeded);

    static Map<String, String> variables(long token, boolean previousHolderDied) {
        return Map.of(TOKEN, Long.toString(token), PREVIOUS_HOLDER_DIED, Boolean.toString(previousHolderDied));
    }
}
