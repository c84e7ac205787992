package dev.conclave.offheap.engine;

import dev.conclave.Conclave;
import dev.conclave.ConclaveEngine;
import dev.conclave.DomainStatus;
import dev.conclave.MemberSettings;
import dev.conclave.SynchronizerStatus;
import dev.conclave.offheap.place.memory.MemoryDomain;
import dev.conclave.offheap.place.memory.MemoryPresence;
import dev.conclave.offheap.primitives.status.StatusReader;
import dev.conclave.offheap.primitives.status.SynchronizerReader;
import java.io.IOException;

/** The engine {@code memory}: the members of one JVM, with the host engine's code over registers on the heap. */
public final class MemoryEngine implements ConclaveEngine {
    private static final String NAMED = "memory://";

    @Override
    public String name() {
        return "memory";
    }

    @Override
    public void checkAddress(String address) {
        if (!address.equals(name()) && !address.matches(NAMED + "[\\w.-]+")) {
            throw new IllegalArgumentException("Write \"memory\", or \"" + NAMED
                    + "name\" with a name of ASCII letters, digits, dots, hyphens and underscores.");
        }
    }

    @Override
    public Conclave open(MemberSettings settings) {
        try {
            return DomainMember.join(MemoryDomain.enter(settings), settings.leaderLease());
        } catch (IOException e) {
            throw new AssertionError("A domain on the heap does no I/O", e);
        }
    }

    @Override
    public DomainStatus inspect(MemberSettings settings) {
        MemoryDomain domain = MemoryDomain.find(settings);
        return StatusReader.read(domain.label(), domain.storage(), domain);
    }

    @Override
    public SynchronizerStatus inspectSynchronizers(MemberSettings settings) {
        MemoryDomain domain = MemoryDomain.find(settings);
        return SynchronizerReader.read(domain.storage(), domain);
    }

    /** Does what {@link dev.conclave.memory.Crash#of} describes. */
    public static void crash(Conclave conclave) {
        if (!(conclave instanceof DomainMember member
                && member.place().presence() instanceof MemoryPresence presence)) {
            throw new IllegalArgumentException("Only a member of the engine \"memory\" can be crashed, and this is "
                    + conclave + ". Kill its process instead.");
        }
        member.crash(presence);
    }
}
