package dev.conclave.support;

import dev.conclave.DomainStatus;
import dev.conclave.Member;
import dev.conclave.SynchronizerStatus;
import java.util.Map;

/** Reads a domain on servers again and again without joining it. Its one connection lasts as long as the JVM. */
public interface Onlooker {
    /** A service of the {@code conclave.jar} that has such an engine. */
    interface Provider {
        Onlooker connect(String address, String domain);
    }

    record Look(DomainStatus status, SynchronizerStatus synchronizers, Map<String, Member> longestWaiters) {}

    /** The servers and the path, without credentials. */
    String location();

    /** Throws {@link dev.conclave.ConclaveException} if there is no such domain, or no answer. */
    Look look();
}
