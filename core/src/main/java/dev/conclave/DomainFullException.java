package dev.conclave;

/** The domain has no room for another member, name or decision. Nothing was changed, and a later try may succeed. */
public final class DomainFullException extends ConclaveException {
    private static final long serialVersionUID = 1L;

    /** The setting to raise. */
    private final String setting;

    /** Creates an exception about the capacity that {@code setting} controls. */
    public DomainFullException(String setting, String message) {
        super(message);
        this.setting = setting;
    }

    /** Returns the name of the {@link Conclave.Builder} method that sets the exhausted capacity. */
    public String setting() {
        return setting;
    }
}
