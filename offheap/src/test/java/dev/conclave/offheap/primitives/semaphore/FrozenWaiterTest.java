package dev.conclave.offheap.primitives.semaphore;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Permit;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FrozenWaiterTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    static final class Waiter {
        private Waiter() {}

        public static void main(String[] args) {
            try (Conclave member = Conclave.builder(Sandbox.DOMAIN)
                            .directory(Path.of(args[0]))
                            .open();
                    Permit permit = member.semaphore("s", 1).hold()) {
                System.out.println(permit.fencingToken());
            }
        }
    }

    @Test
    void aFrozenWaiterLosesItsTurnAndGetsItBackWhenItRunsAgain() {
        Conclave member = sandbox.open();
        Permit first = member.semaphore("s", 1).hold();
        Child waiter = sandbox.fork(Waiter.class, sandbox.directory().toString());
        Runnable awaitItsTicket = () -> eventually()
                .until(() ->
                        !member.synchronizers().semaphores().get(0).waiting().isEmpty());
        awaitItsTicket.run();
        waiter.freeze();

        first.close();

        long token;
        try (Permit second = member.semaphore("s", 1).tryHold(PATIENCE).orElseThrow()) {
            token = second.fencingToken();
            assertThat(member.synchronizers().semaphores().get(0).waiting()).isEmpty();
            waiter.thaw();
            awaitItsTicket.run();
        }
        assertThat(Long.parseLong(waiter.readLine())).isGreaterThan(token);
    }
}
