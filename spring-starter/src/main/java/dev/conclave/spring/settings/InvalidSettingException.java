package dev.conclave.spring.settings;

import org.jspecify.annotations.Nullable;

/** Start-up cannot go on until a property changes. */
final class InvalidSettingException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private final String action;

    InvalidSettingException(String description, String action, @Nullable Throwable cause) {
        super(description, cause);
        this.action = action;
    }

    String action() {
        return action;
    }
}
