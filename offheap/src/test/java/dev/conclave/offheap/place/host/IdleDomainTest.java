package dev.conclave.offheap.place.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.ConclaveException;
import dev.conclave.Hold;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class IdleDomainTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void aDeleteThatWaitedForAnotherSparesTheDomainThatHasBegunSince() throws IOException {
        sandbox.open().close();
        DomainPaths paths = DomainPaths.of(Sandbox.DOMAIN, sandbox.directory());
        try (IdleDomain late = IdleDomain.claim(paths, Access.of(null))) {
            // As for a second delete that opened the members file before the first one ended, and locked it after.
            late.delete();
            try (Hold hold = sandbox.open().lock("a").hold()) {
                assertThatThrownBy(late::delete)
                        .isInstanceOf(ConclaveException.class)
                        .hasMessageContaining("Nothing was changed");

                assertThat(paths.registers()).exists();
                assertThat(sandbox.open().lock(hold.name()).tryLock()).isFalse();
            }
        }
    }
}
