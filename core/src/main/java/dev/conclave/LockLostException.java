package dev.conclave;

/**
 * A lock, permit or turn to run was lost while it was held, so another member may have it now. Only an engine that spans
 * hosts can lose one, when its member is frozen or cut off for too long. The member itself goes on working.
 */
public final class LockLostException extends ConclaveException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message names what was lost. */
    public LockLostException(String message) {
        super(message);
    }
}
