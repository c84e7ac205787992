package dev.conclave.spring.guard;

import org.jspecify.annotations.Nullable;

/** A method has an annotation that cannot be honoured. */
final class UnguardableMethodException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    UnguardableMethodException(String method, @Nullable String reason, @Nullable Throwable cause) {
        super("Conclave cannot guard " + method + "(): " + reason, cause);
    }
}
