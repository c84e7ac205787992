package dev.conclave.offheap.choice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.register.CasRegisters;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A word such as {@code CAB} is one caller, and lists the cells of its set in the order in which it sees them. */
class SealingTest {
    @ParameterizedTest
    @ValueSource(strings = {"ABC BA", "ABC DCB", "AB CB", "CBA A"})
    void ofTwoSetsThatOverlapExactlyOneIsSealedInEverySchedule(String callers) {
        Explorer.exhaust(
                sealing(callers).checking(ending -> assertThat(ending.results()).containsExactlyInAnyOrder(0L, 1L)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"AB BC CA", "ABC AB CB"})
    void atMostOneOfSeveralSetsIsSealedThoughCallersCrash(String callers) {
        Explorer.exhaust(sealing(callers)
                .withCrashes(2)
                .checking(ending -> assertThat(ending.results())
                        .filteredOn(result -> result == 1)
                        .hasSizeLessThan(2)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"AB BA", "ABC CBA BAC"})
    void callersWithOneSetAllSucceedThoughOthersCrash(String callers) {
        Explorer.exhaust(sealing(callers)
                .withCrashes(1)
                .checking(ending -> assertThat(ending.results()).containsOnly(1L)));
    }

    private static Scenario sealing(String callers) {
        String[] sets = callers.split(" ", -1);
        return Scenario.of(4, sets.length, self -> {
            String set = sets[self.index()];
            long[] identities = set.chars().asLongStream().toArray();
            return Sealing.seal(new View(self, set), identities).isEmpty() ? 1 : 0;
        });
    }

    private record View(Actor self, String set) implements CasRegisters {
        @Override
        public long read(int index) {
            return self.read(set.charAt(index) - 'A');
        }

        @Override
        public void write(int index, long value) {
            throw new AssertionError("A seal must never be overwritten");
        }

        @Override
        public boolean compareAndSet(int index, long expected, long value) {
            return self.compareAndSet(set.charAt(index) - 'A', expected, value);
        }
    }
}
