package dev.conclave.offheap.primitives.hold;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.Hold;
import dev.conclave.memory.Crash;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of holds when their member fails. */
class LossTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final List<String> told = new CopyOnWriteArrayList<>();

    @Test
    void eachOpenHoldIsToldOnceWhateverOtherCallbacksThrow() {
        Conclave member = sandbox.own(Conclave.builder("loss").engine("memory").open());
        Hold closed = member.lock("closed").hold();
        closed.onLoss(() -> told.add("closed"));
        closed.close();
        closed.onLoss(() -> told.add("closed"));
        Hold hold = member.lock("a").hold();
        hold.onLoss(() -> {
            throw new IllegalStateException("on purpose");
        });
        hold.onLoss(() -> told.add("valid: " + hold.isValid()));
        CompletableFuture<Hold> pending = member.lock("a").holdAsync();

        Crash.of(member);

        assertThat(hold.isValid()).isFalse();
        eventually().until(() -> !told.isEmpty() && pending.isDone());
        assertThat(pending.handle((unused, failure) -> failure).join()).isInstanceOf(ConclaveException.class);
        hold.onLoss(() -> told.add("late"));
        eventually().until(() -> told.contains("late"));
        hold.close();
        assertThat(told).containsExactly("valid: false", "late");
    }

    @ParameterizedTest(name = "member closed first: {0}")
    @ValueSource(booleans = {false, true})
    void deletedFilesAreALoss(boolean closedFirst) throws IOException {
        Conclave member = sandbox.own(
                Conclave.builder(Sandbox.DOMAIN).directory(sandbox.directory()).open());
        try (Hold hold = member.lock("a").hold()) {
            hold.onLoss(() -> told.add(Thread.currentThread().getName()));
            if (closedFirst) {
                member.close();
            }

            Sandbox.delete(sandbox.directory());

            eventually().until(() -> !told.isEmpty());
            assertThat(told).singleElement().asString().startsWith("conclave-loss");
            assertThat(hold.isValid()).isFalse();
        }
    }
}
