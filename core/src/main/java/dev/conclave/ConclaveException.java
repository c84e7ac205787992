package dev.conclave;

import org.jspecify.annotations.Nullable;

/** Conclave cannot go on safely. The message names the cause and the remedy. */
public class ConclaveException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with no cause. */
    public ConclaveException(String message) {
        super(message);
    }

    /** Creates an exception with the error that led to it. */
    public ConclaveException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
