package dev.conclave;

import java.nio.file.Path;
import java.util.List;

/**
 * What stands behind the API. Applications only name an engine, by its {@linkplain Conclave.Builder#engine(String)
 * address}. An engine's jar lists its class as a {@linkplain java.util.ServiceLoader service}.
 */
public interface ConclaveEngine {
    /** Returns what this engine's addresses begin with, in lower case, such as {@code memory}. */
    String name();

    /**
     * Checks an address that is this engine's name, or begins with it and a colon. By default only the name will do.
     *
     * @throws IllegalArgumentException if the address is malformed. The message must not show a secret.
     */
    default void checkAddress(String address) {
        if (!address.equals(name())) {
            throw new IllegalArgumentException("Write only \"" + name() + "\", with nothing after it.");
        }
    }

    /** Joins a domain, as {@link Conclave.Builder#open} describes. */
    Conclave open(MemberSettings settings);

    /** Reads a domain's status without joining it, as {@link Conclave.Builder#inspect} describes. */
    DomainStatus inspect(MemberSettings settings);

    /** Does what {@link Conclave.Builder#inspectSynchronizers} describes. */
    default SynchronizerStatus inspectSynchronizers(MemberSettings settings) {
        return SynchronizerStatus.EMPTY;
    }

    /** An engine that can also serve {@link Choice}, as the host engine does. */
    interface DirectoryChooser {
        /** Does what {@link Choice#among} describes. */
        Path choose(String name, List<Path> directories);
    }
}
