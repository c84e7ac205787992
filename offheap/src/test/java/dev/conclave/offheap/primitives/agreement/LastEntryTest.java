package dev.conclave.offheap.primitives.agreement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Consensus.Algorithm;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A domain with room for one object is not full to a member that asks for the object that a peer is creating. */
class LastEntryTest {
    private static final int RACES = 200;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void proposersThatRaceForTheLastEntryShareIt() throws Exception {
        Conclave first = sandbox.open(builder -> builder.names(1).decisions(1));
        Conclave second = sandbox.open();
        for (int i = 0; i < RACES; i++) {
            Answers answers = race(
                    first,
                    second,
                    member -> member.consensus("last", Algorithm.RANDOMIZED)
                            .propose(member.member().slot()));
            assertThat(answers.first()).isEqualTo(answers.second());
            assertThat(first.consensus("last").retire()).isTrue();
        }
    }

    @Test
    void callersThatRaceForTheLastFlagShareIt() throws Exception {
        Conclave first = sandbox.open(builder -> builder.names(1).decisions(0));
        Conclave second = sandbox.open();
        for (int i = 0; i < RACES; i++) {
            Answers answers =
                    race(first, second, member -> member.testAndSet("last").testAndSet());
            assertThat(answers.first()).isNotEqualTo(answers.second());
            assertThat(first.testAndSet("last").retire()).isTrue();
        }
    }

    private record Answers(Object first, Object second) {}

    private static Answers race(Conclave first, Conclave second, Function<Conclave, Object> call) throws Exception {
        AtomicInteger absent = new AtomicInteger(2);
        Function<Conclave, Callable<Object>> together = member -> () -> {
            // Spinning starts them closer together than a barrier would.
            absent.decrementAndGet();
            while (absent.get() > 0) {
                Thread.onSpinWait();
            }
            return call.apply(member);
        };
        Task<Object> rival = Sandbox.inThread(together.apply(second));
        return new Answers(together.apply(first).call(), rival.join());
    }
}
