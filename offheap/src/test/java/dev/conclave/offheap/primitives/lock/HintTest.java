package dev.conclave.offheap.primitives.lock;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HintTest {
    @ParameterizedTest
    @ValueSource(longs = {1, (1L << 49) - 1, 1L << 49, (1L << 50) - 1, 1_797_836_400_000_000_000L})
    void ordersTicketsAlsoWhereTheirStoredBitsWrap(long ticket) {
        long hint = Hint.of(1023, ticket, true);
        assertThat(Hint.namesWaiter(hint)).isTrue();
        assertThat(Hint.slot(hint)).isEqualTo(1023);
        assertThat(Hint.isYoungerThan(hint, ticket - 1)).isTrue();
        assertThat(Hint.isYoungerThan(hint, ticket)).isFalse();
        assertThat(Hint.isYoungerThan(hint, ticket + 1)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(longs = {-5_000_000_000L, 5_000_000_000L})
    void aHandoverNamesNoWaiterAndItsSliceEndsOnAnyClock(long now) {
        long hint = Hint.sliceFrom(now);
        assertThat(Hint.namesWaiter(hint)).isFalse();
        assertThat(Hint.isInSlice(hint, now + 999_999)).isTrue();
        assertThat(Hint.isInSlice(hint, now + 1_000_000)).isFalse();
        assertThat(Hint.isInSlice(hint, now - 1_000_000)).isFalse();
    }
}
