package dev.conclave.crash;

import static dev.conclave.testing.Child.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The seed fixes the random choices of the test, but not the members' coins or the timing of their agent threads. */
class RandomCrashTest {
    private static final long SEED = Long.getLong("conclave.seed", 1);
    private static final int CRASHES = Boolean.getBoolean("conclave.long") ? 100_000 : 3_000;
    private static final int PER_DOMAIN = 500;

    /** A run spends much of its time waiting for agent threads. */
    private static final int DOMAINS_AT_ONCE = 6;

    /** Far more than any planted bug needs, since the search ends when it is found. */
    private static final int CRASHES_TO_FIND_A_BUG = 100_000;

    private static final List<String> OPERATIONS = List.of(
            ("open, close, lock, lockInterruptibly, tryLock, timed tryLock, hold, holdAsync, held, inserting, recovering, "
                            + "unlock, join, join and lead, take over, resign, leave an election, acquire a lease, extend a lease, "
                            + "release a lease, read, write, take a permit, run once, "
                            + "testAndSet, retire a flag, SOLO_FAST, RANDOMIZED, retire a decision")
                    .split(", ", -1));

    private static final PrintStream STDERR = System.err;

    /** Each death and each term is a line of the log. */
    @BeforeAll
    static void dropTheLog() {
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    }

    @AfterAll
    static void restoreTheLog() {
        System.setErr(STDERR);
    }

    private static void play(
            int domain,
            boolean synchronizers,
            BiFunction<DomainLayout, CasRegisters, CasRegisters> fault,
            Map<String, Integer> crashes) {
        try (CrashRun run = new CrashRun(SEED + domain, synchronizers, fault, crashes)) {
            run.play(PER_DOMAIN);
        }
    }

    @Test
    void crashesInsideEveryOperationBreakNoPromise() throws Exception {
        Map<String, Integer> crashes = new ConcurrentSkipListMap<>();
        ExecutorService threads = Executors.newFixedThreadPool(DOMAINS_AT_ONCE);

        try {
            for (Future<?> domain : IntStream.range(0, CRASHES / PER_DOMAIN)
                    .mapToObj(number ->
                            threads.submit(() -> play(number, number % 2 == 0, (layout, sound) -> sound, crashes)))
                    .toList()) {
                domain.get();
            }
        } finally {
            threads.shutdownNow();
            threads.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        }

        System.out.println("-Dconclave.seed=" + SEED + ": " + CRASHES + " crashes, in " + crashes);
        assertThat(crashes.keySet().stream().flatMap(operation -> Stream.of(operation.split(", ", -1))))
                .containsAll(OPERATIONS);
    }

    @ParameterizedTest
    @EnumSource
    void aPlantedBugIsCaught(PlantedBug bug) {
        Map<String, Integer> crashes = new HashMap<>();

        assertThatThrownBy(() -> IntStream.range(0, CRASHES_TO_FIND_A_BUG / PER_DOMAIN)
                        .forEach(domain -> play(domain, false, bug::plant, crashes)))
                .isInstanceOf(AssertionError.class)
                .hasMessageFindingMatch("\\A.*(" + bug.breach + ")");

        System.out.println(bug + " was caught after "
                + crashes.values().stream().mapToInt(Integer::intValue).sum() + " crashes");
    }
}
