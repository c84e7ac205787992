package dev.conclave.chaos;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.file.Access;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.RegisterFile;
import dev.conclave.member.DomainMember;
import dev.conclave.membership.Admission;
import dev.conclave.membership.Membership;
import dev.conclave.register.Backends;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Splice;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.function.LongConsumer;

/** Joins an existing domain as the builder does, but with {@link WiredRegisters}. */
final class WiredMember {
    private final DomainPaths paths;
    private final Backend backend;
    private final Bug bug;

    /** Loads the back end, which can be slow. */
    WiredMember(Path directory, Backend backend, Bug bug) {
        this.paths = DomainPaths.of(Sandbox.DOMAIN, directory);
        this.backend = Backends.resolve(backend);
        this.bug = bug;
    }

    /** Tells {@code admitted} the member's id before its background work begins. */
    Conclave open(Runnable beforeStep, LongConsumer admitted) throws IOException, ReflectiveOperationException {
        Access access = Access.of(null);
        RegisterFile file = RegisterFile.open(paths, access, backend);
        Splice.into(file, real -> new WiredRegisters(real, beforeStep, bug.deadRegisters(file.layout())));

        Membership membership = Admission.join(paths, access, file, backend, 0);
        admitted.accept(membership.id());
        Method start = DomainMember.class.getDeclaredMethod("start", Membership.class);
        start.setAccessible(true);
        return bug.plantIn((Conclave) start.invoke(null, membership));
    }
}
