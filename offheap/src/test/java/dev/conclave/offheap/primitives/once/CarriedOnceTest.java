package dev.conclave.offheap.primitives.once;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FailureListener;
import dev.conclave.Once;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CarriedOnceTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void whatWasDoneIsDoneAfterRejoining() throws IOException {
        Conclave member = sandbox.open(builder -> builder.rejoin(true));
        AtomicBoolean rejoined = new AtomicBoolean();
        member.addFailureListener(new FailureListener() {
            @Override
            public void rejoined() {
                rejoined.set(true);
            }
        });
        List<Once> onces = List.of(member.once("o"), member.once("o".repeat(255)));
        assertThat(onces).allMatch(once -> once.run(() -> {}));

        Sandbox.delete(sandbox.directory());

        eventually().untilTrue(rejoined);
        assertThat(onces).allMatch(Once::isDone);
        assertThat(member.once("p").isDone()).isFalse();
    }
}
