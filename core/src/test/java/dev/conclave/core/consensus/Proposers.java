package dev.conclave.core.consensus;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;

/** Scenarios in which callers propose, and agreement and validity are checked as each returns. */
final class Proposers {
    // The test's own registers. The object comes last, so that a step past its end throws.
    private static final int PROPOSED = 0;
    private static final int GONE = 1;
    private static final int RETURNED = 2;
    static final int OBJECT = 3;

    /** The worst coin there can be: the explorer picks each caller's side. It also keeps a full search small. */
    static final SharedCoin ARBITRARY_COIN = new SharedCoin() {
        @Override
        public int size() {
            return 0;
        }

        @Override
        public boolean flip(Registers registers, int at, int id, Coin coin) {
            return coin.flip();
        }
    };

    /** A caller starts once all earlier callers with its id have returned or crashed. */
    record Caller(int id, int value) {}

    /** The part of {@link Agreement} that a broken variant has to supply. */
    @FunctionalInterface
    interface Protocol {
        int propose(CasRegisters registers, int at, int id, int value, Coin coin);
    }

    private Proposers() {}

    /** Callers with distinct ids. */
    static List<Caller> of(int... values) {
        return IntStream.range(0, values.length)
                .mapToObj(i -> new Caller(i + 1, values[i]))
                .toList();
    }

    /** Callers that take turns with the ids from 1 to {@code ids}. */
    static List<Caller> sharing(int ids, int... values) {
        return IntStream.range(0, values.length)
                .mapToObj(i -> new Caller(i % ids + 1, values[i]))
                .toList();
    }

    static Scenario on(Agreement agreement, List<Caller> callers, int crashes) {
        return scenario(agreement.size(), callers, crashes, (self, caller) -> {
            int result = agreement.propose(self, OBJECT, caller.id(), caller.value(), self);
            require(agreement.decision(self, OBJECT) == result, "The decision cannot be read");
            return result;
        });
    }

    static Scenario on(int size, Protocol protocol, List<Caller> callers, int crashes) {
        return scenario(
                size,
                callers,
                crashes,
                (self, caller) -> protocol.propose(self, OBJECT, caller.id(), caller.value(), self));
    }

    private static Scenario scenario(
            int size, List<Caller> callers, int crashes, ToLongBiFunction<Actor, Caller> proposal) {
        List<Scenario.Program> programs = new ArrayList<>();
        for (Caller caller : callers) {
            long predecessors = IntStream.range(0, programs.size())
                    .filter(earlier -> callers.get(earlier).id() == caller.id())
                    .mapToLong(earlier -> 1L << earlier)
                    .sum();
            programs.add(self -> {
                self.when(
                        memory -> (memory[GONE] & predecessors) == predecessors,
                        memory -> propose(memory, caller.value()));
                long result = self.summarize(() -> proposal.applyAsLong(self, caller));
                return self.atomically(memory -> finish(memory, self.index(), result));
            });
        }
        return Scenario.of(OBJECT + size, programs)
                .withCrashes(crashes, (process, memory) -> memory[GONE] |= 1L << process)
                .checking(ending ->
                        require(ending.results().size() + ending.crashed() == callers.size(), "A caller is stuck"));
    }

    private static long propose(long[] memory, int value) {
        memory[PROPOSED] |= 1L << (value - 1);
        return 0;
    }

    private static long finish(long[] memory, int process, long result) {
        require(result > 0 && (memory[PROPOSED] & 1L << (result - 1)) != 0, "Validity is broken");
        require(memory[RETURNED] == 0 || memory[RETURNED] == result, "Agreement is broken");
        memory[RETURNED] = result;
        memory[GONE] |= 1L << process;
        return result;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
