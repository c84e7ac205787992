package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Code that asks {@link Fencing} while no guard is in force. */
class FencingStubTest extends StarterFixture {
    static class Ledger {
        @LeaderOnly("${not.set}")
        @Exclusive
        List<Object> post() {
            return List.of(Fencing.token(), Fencing.previousHolderDied(), Fencing.term());
        }
    }

    @Test
    void aPlainUnitTestChoosesTheAnswers() {
        assertThat(FencingStub.holding(42).andLeading(7).call(new Ledger()::post))
                .containsExactly(42L, false, 7L);
        FencingStub.leading(8)
                .run(() -> assertThat(FencingStub.recovering(43).call(new Ledger()::post))
                        .containsExactly(43L, true, 8L));
    }

    @Test
    void aStubEndsWithItsCodeEvenIfThatFails() {
        assertThatIOException()
                .isThrownBy(() -> FencingStub.holding(42).run(() -> {
                    throw new IOException();
                }));
        assertThatIllegalStateException().isThrownBy(Fencing::token).withMessageContaining("FencingStub");
    }

    static final class Unguardable {
        @Exclusive
        void run() {}
    }

    @Test
    void whenDisabledTokensCountFromOneAndNothingIsRefused() {
        List<String> log = recordLog();
        runner().withPropertyValues("conclave.enabled=false")
                .withBean(Ledger.class)
                .withBean(Unguardable.class)
                .run(context -> {
                    Ledger ledger = context.getBean(Ledger.class);
                    assertThat(ledger.post()).containsExactly(1L, false, 1L);
                    assertThat(ledger.post()).containsExactly(2L, false, 1L);
                    assertThat(FencingStub.recovering(42).call(ledger::post)).containsExactly(42L, true, 1L);
                });
        assertThat(log).singleElement().asString().contains("WARN", "unguarded");
    }
}
