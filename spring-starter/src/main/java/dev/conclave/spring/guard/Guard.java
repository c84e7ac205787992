package dev.conclave.spring.guard;

import dev.conclave.spring.lockname.LockNameTemplate;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the annotations on one method ask for.
 *
 * @param method the method's name, for messages
 * @param election the election to lead: empty for the default one, and null if there is none
 * @param exclusion the lock to hold, if any
 * @param scheduler the scheduler that runs it at intervals or once: empty for the default one, and null if none does
 * @param returnsOptional whether the method returns an {@link Optional}, or a stage of one
 */
record Guard(
        String method,
        @Nullable String election,
        @Nullable Exclusion exclusion,
        @Nullable String scheduler,
        boolean returnsOptional) {
    /** A lock to hold, or one of several permits. A null {@code waitFor} sets no limit. */
    record Exclusion(
            LockNameTemplate name, int permits, @Nullable Duration waitFor, boolean skips, Completion completion) {}

    @Nullable
    Object resultOfSkipping() {
        return returnsOptional ? Optional.empty() : null;
    }
}
