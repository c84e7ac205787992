package dev.conclave;

/** The domain exists, and was created with another value of a setting than the one asked for. Nothing was changed. */
public final class SettingMismatchException extends ConclaveException {
    private static final long serialVersionUID = 1L;

    /** The setting that differs. */
    private final String setting;

    /** Creates an exception about {@code setting}. */
    public SettingMismatchException(String setting, String message) {
        super(message);
        this.setting = setting;
    }

    /** Returns the name of the {@link Conclave.Builder} method whose value differs. */
    public String setting() {
        return setting;
    }
}
