package dev.conclave.offheap.primitives.lock;

import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.hold.Claim;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Splice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AcquisitionTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void aWaitThatNobodyPollsDoesNotBlockTheNextNameOfItsEntry() throws Exception {
        Conclave member = sandbox.open(builder -> builder.names(1));
        Acquisition waiting = new Acquisition(
                Splice.part(member.lock("a"), Locks.class),
                ((DomainMember) member).lifecycle(),
                new Name(Kind.LOCK, "a"));
        try {
            Hold obstacle = sandbox.open().lock("a").hold();
            assertThat(waiting.poll()).isPositive();
            obstacle.close();

            inThread(() -> member.lock("b").hold()).join().close();

            assertThat(waiting.poll()).isEqualTo(Claim.GRANTED);
        } finally {
            waiting.release();
        }
    }
}
