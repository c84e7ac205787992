package dev.conclave.offheap.tools.cli.upkeep;

import dev.conclave.ConclaveException;
import dev.conclave.DomainSettings;
import dev.conclave.offheap.place.host.IdleDomain;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.DomainDirectory;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.primitives.copy.DomainCopy;
import dev.conclave.offheap.tools.cli.console.Capacity;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import java.io.IOException;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The {@code resize} command. */
public final class Resize implements UnaryOperator<DomainSettings> {
    private final Map<Capacity, Integer> asked;

    /** Capacities that are not asked for stay as they are. */
    public Resize(Map<Capacity, Integer> asked) {
        this.asked = asked;
    }

    /** Returns what to tell the operator. */
    public String execute(DomainLocation location, @Nullable String group) throws IOException {
        DomainDirectory.locate(location.domain(), location.directory());
        Access access = Access.of(group);
        DomainPaths paths = DomainDirectory.prepare(location.domain(), location.directory(), access);
        try (IdleDomain domain = IdleDomain.claim(paths, access)) {
            DomainSettings now = replace(domain, paths);
            return "Resized " + paths + " to " + now.members() + " members, " + now.names() + " names, "
                    + now.decisions() + " decisions and " + now.randomizedDecisions() + " randomized decisions.\n";
        }
    }

    private DomainSettings replace(IdleDomain domain, DomainPaths paths) {
        try {
            return domain.replace(this, DomainCopy::copy);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Cannot resize " + paths + ", which is unchanged: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new ConclaveException(
                    "Cannot resize " + paths + ": " + e
                            + ". The directory must be writable, and have room for the old file and the new one.",
                    e);
        }
    }

    @Override
    public DomainSettings apply(DomainSettings old) {
        int decisions = asked.getOrDefault(Capacity.DECISIONS, old.decisions());
        return new DomainSettings(
                asked.getOrDefault(Capacity.MEMBERS, old.members()),
                asked.getOrDefault(Capacity.NAMES, old.names()),
                decisions,
                asked.getOrDefault(Capacity.RANDOMIZED_DECISIONS, Math.min(decisions, old.randomizedDecisions())),
                old.strategy(),
                old.chainLength());
    }
}
