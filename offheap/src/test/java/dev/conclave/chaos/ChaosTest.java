package dev.conclave.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Strategy;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Real JVMs under real signals. See docs/chaos.md. The seed fixes the plan of faults, but not the scheduler. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "It reads /proc to see that a victim has stopped")
class ChaosTest {
    private static final long SEED = Long.getLong("conclave.seed", 1);
    private static final int LONG_RUN_FAULTS = 10_000;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private static Launcher launcher;

    @BeforeAll
    static void prepare(@TempDir Path scratch) throws IOException {
        System.out.println("-Dconclave.seed=" + SEED);
        launcher = new Launcher(scratch);
    }

    @ParameterizedTest
    @EnumSource(Strategy.class)
    void holdersAndLeadersStaySingleAndOrderedUnderRepeatedKills(Strategy strategy) throws IOException {
        Tally tally = run(strategy, Bug.NONE, (conductor, random) -> {
            for (int round = 0; round < 2; round++) {
                conductor.aim(Fault.KILL, Phase.HOLDING);
                conductor.aim(Fault.KILL, Phase.LEADING);
                conductor.killRunning();
                conductor.awaitProgress();
            }
        });

        assertThat(tally.times(Tally.Event.HOLDS_AFTER_A_DEATH)).isPositive();
    }

    @Test
    void aShortRunLandsEveryFaultInEveryPhase() throws IOException {
        Tally tally = run(Strategy.COMBINED, Bug.NONE, new Chaos(150, 0));

        assertEveryFaultLandedInEveryPhase(tally);
    }

    @Test
    @Tag("long")
    void tenThousandFaultsBreakNoGuarantee() throws Exception {
        Chaos share = new Chaos(LONG_RUN_FAULTS / Strategy.values().length + 1, 3);
        List<Callable<Tally>> runs = Stream.of(Strategy.values())
                .<Callable<Tally>>map(strategy -> () -> run(strategy, Bug.NONE, share))
                .toList();
        Tally tally = new Tally();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (Future<Tally> run : threads.invokeAll(runs)) {
                tally.add(run.get());
            }
        } finally {
            threads.shutdown();
        }

        assertThat(tally.faults()).isGreaterThanOrEqualTo(LONG_RUN_FAULTS);
        assertEveryFaultLandedInEveryPhase(tally);
    }

    /** Where a bug has several symptoms, the scheduler decides which shows first. */
    @ParameterizedTest
    @CsvSource({
        "NO_PINS, TWO_HOLDERS|TOKEN_OUT_OF_ORDER|DEATH_INVENTED|TWO_LEADERS|LIVE_LEADER_DEPOSED",
        "NO_OWNER, DEATH_MISSED",
        "NO_TOKEN_FLOOR, TOKEN_OUT_OF_ORDER",
        "NO_STANDING, TWO_LEADERS|TERM_OUT_OF_ORDER|LIVE_LEADER_DEPOSED"
    })
    void aPlantedBugFailsTheRun(Bug bug, String symptoms) {
        assertThatThrownBy(() -> run(Strategy.COMBINED, bug, new Chaos(1000, 7)))
                .hasMessageMatching("(" + symptoms + "): .*");
    }

    @Test
    void aWorkerThatMakesNoProgressFailsTheRun() {
        assertThatThrownBy(() -> run(Strategy.COMBINED, Bug.NONE, (conductor, random) -> conductor.jam()))
                .hasMessageStartingWith("HANG: ");
    }

    private Tally run(Strategy strategy, Bug bug, BiConsumer<Conductor, RandomGenerator> plan) throws IOException {
        Path directory = Files.createTempDirectory(sandbox.directory(), "");
        Random random = new Random(SEED + strategy.name().hashCode());
        try (Conductor conductor = new Conductor(launcher, directory, strategy, bug, random)) {
            conductor.awaitProgress();
            plan.accept(conductor, random);
            conductor.awaitProgress();
            return conductor.tally();
        }
    }

    private static void assertEveryFaultLandedInEveryPhase(Tally tally) {
        System.out.println(tally);
        for (Phase phase : Phase.values()) {
            for (Fault fault : Fault.values()) {
                assertThat(tally.landings(phase, fault))
                        .as("%s while %s", fault, phase)
                        .isPositive();
            }
        }
    }
}
