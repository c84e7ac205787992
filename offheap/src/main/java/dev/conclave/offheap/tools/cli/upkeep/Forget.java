package dev.conclave.offheap.tools.cli.upkeep;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.place.host.file.DomainDirectory;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.EngineOption;
import dev.conclave.offheap.tools.cli.console.Members;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The {@code forget} command. It joins the domain for a moment, so it works while that is in use. */
public final class Forget {
    private Forget() {}

    /** Forgets the dead holders under one name, or under all if {@code lock} is null, and returns what to tell the operator. */
    public static String execute(
            DomainLocation location, EngineOption engine, @Nullable String group, @Nullable String lock)
            throws IOException {
        Conclave.Builder builder = engine.applyTo(location.member(group).backend(Backend.JDK));
        // Joining would create a domain whose name was mistyped.
        if (engine.isHost()) {
            DomainDirectory.locate(location.domain(), location.directory());
        } else {
            var unused = builder.inspect();
        }
        try (Conclave member = builder.open()) {
            if (lock != null) {
                return member.forgetDeadHolder(lock) ? forgot(lock) : whyNot(member.status(), lock, engine);
            }
            StringBuilder report = new StringBuilder();
            for (String name : member.forgetDeadHolders()) {
                report.append(forgot(name));
            }
            return report.isEmpty() ? "Nothing has a dead holder.\n" : report.toString();
        }
    }

    private static String forgot(String lock) {
        return "Forgot the dead holder of " + Quoting.quote(lock) + ".\n";
    }

    private static String whyNot(DomainStatus status, String lock, EngineOption engine) {
        for (HeldLock held : status.locks()) {
            if (held.name().equals(lock)) {
                throw new ConclaveException("Cannot forget the lock " + Quoting.quote(lock) + ": "
                        + (held.holder().isPresent()
                                ? Members.describe(held.holder().get()) + " holds it, and "
                                        + (engine.isHost()
                                                ? "it or its command is alive."
                                                : "its session has not ended.")
                                : "another member is taking it over."));
            }
        }
        return "Nothing called " + Quoting.quote(lock) + " has a dead holder.\n";
    }
}
