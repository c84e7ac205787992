package dev.conclave.chaos;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.Strategy;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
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
    private static final int LONG_RUN_KILLS = 2_000;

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
        Tally tally = run(strategy, Bug.NONE, (injector, random) -> {
            injector.aim(Fault.KILL, Phase.HOLDING);
            injector.aim(Fault.KILL, Phase.LEADING);
            injector.killDuringFreeze();
            injector.killRunning();
        });

        assertThat(tally.times(Tally.Event.HOLDS_AFTER_A_DEATH)).isPositive();
    }

    @Test
    void aShortRunLandsEveryFaultInEveryPhase() throws IOException {
        Tally tally = run(Strategy.COMBINED, Bug.NONE, new Chaos(100, 0));

        assertEveryFaultLandedInEveryPhase(tally);
    }

    @ParameterizedTest
    @EnumSource(Trouble.class)
    void everyWorkerGoesOnLockingAndLeadingAfter(Trouble trouble) throws IOException {
        Tally tally = run(Strategy.COMBINED, Bug.NONE, (injector, random) -> injector.trouble(trouble));

        assertThat(tally.times(trouble)).isOne();
    }

    @Test
    void workersInNamespacesOfTheirOwnAreReplacedWhenKilled() throws IOException {
        assumeTrue(launcher.permits(Setup.OWN_NAMESPACES), "unshare is not permitted here, so no run has such workers");

        Tally tally = run(Strategy.COMBINED, Bug.NONE, (injector, random) -> {
            injector.aim(Fault.FREEZE, Phase.HOLDING, Setup.OWN_NAMESPACES);
            injector.aim(Fault.KILL, Phase.HOLDING, Setup.OWN_NAMESPACES);
            injector.aim(Fault.KILL, Phase.LEADING, Setup.OWN_NAMESPACES);
        });

        assertThat(tally.kills(Setup.OWN_NAMESPACES)).isGreaterThanOrEqualTo(2);
    }

    @Test
    @Tag("long")
    void tenThousandFaultsWithTwoThousandKillsBreakNoGuarantee() throws IOException {
        long start = System.nanoTime();
        int domains = Strategy.values().length;
        Chaos share = new Chaos(LONG_RUN_FAULTS / domains + 1, LONG_RUN_KILLS / domains + 1);
        Tally tally = new Tally();
        // One domain keeps two cores busy. Side by side, the workers' load would only slow the starting of JVMs.
        for (Strategy strategy : Strategy.values()) {
            tally.add(run(strategy, Bug.NONE, share));
        }

        System.out.printf(
                "%d faults in %d s on %d %s cores (%s, JDK %s), %s namespaces%n",
                tally.faults(),
                NANOSECONDS.toSeconds(System.nanoTime() - start),
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.arch"),
                System.getProperty("os.name"),
                Runtime.version().feature(),
                launcher.permits(Setup.OWN_NAMESPACES) ? "with" : "WITHOUT");
        assertEveryFaultLandedInEveryPhase(tally);
        assertThat(tally.faults()).isGreaterThanOrEqualTo(LONG_RUN_FAULTS);
        assertThat(tally.times(Tally.Event.KILLS_OF_MEMBERS)).isGreaterThanOrEqualTo(LONG_RUN_KILLS);
        assertThat(Trouble.values()).allMatch(trouble -> tally.times(trouble) > 0);
    }

    /** Where a bug has several symptoms, the scheduler decides which shows first. */
    @ParameterizedTest
    @CsvSource({
        "NO_PINS, TWO_HOLDERS|TOKEN_OUT_OF_ORDER|DEATH_INVENTED|TWO_LEADERS|LIVE_LEADER_DEPOSED"
                + "|TWO_LEASE_HOLDERS|LIVE_LEASE_LOST|TWO_WINNERS|FLAG_NOT_SET"
                + "|READER_BESIDE_WRITER|TWO_RUNNERS|RAN_AGAIN",
        "NO_OWNER, DEATH_MISSED",
        "NO_TOKEN_FLOOR, TOKEN_OUT_OF_ORDER",
        "NO_STANDING, TWO_LEADERS|TERM_OUT_OF_ORDER|LIVE_LEADER_DEPOSED",
        "NO_LEASE_EXPIRY, TWO_LEASE_HOLDERS|LIVE_LEASE_LOST|RAN_AGAIN|DEATH_MISSED",
        "NO_PROPOSED_VALUE, DECISION_INVENTED",
        "PRIVATE_CONSENSUS, TWO_DECISIONS",
        "PRIVATE_TEST_AND_SET, TWO_WINNERS",
        "LOST_REVOKED, CALLS_OUT_OF_ORDER",
        "EARLY_RELEASE, TWO_HOLDERS|TOKEN_OUT_OF_ORDER|DEATH_MISSED|DEATH_INVENTED",
        "UNSEEN_READERS, READER_BESIDE_WRITER|DEATH_MISSED",
        "ONE_INDEX, TWO_HOLDERS|TOKEN_OUT_OF_ORDER|DEATH_MISSED|DEATH_INVENTED",
        "NEVER_DONE, RAN_AGAIN"
    })
    void aPlantedBugFailsTheRun(Bug bug, String symptoms) {
        assertThatThrownBy(() -> run(Strategy.COMBINED, bug, new Chaos(1000, 70)))
                .hasMessageMatching("(" + symptoms + "): .*");
    }

    @Test
    void aWorkerThatMakesNoProgressFailsTheRun() {
        assertThatThrownBy(() -> run(Strategy.COMBINED, Bug.NONE, (injector, random) -> injector.freezeForGood()))
                .hasMessageStartingWith("HANG: ");
    }

    private Tally run(Strategy strategy, Bug bug, BiConsumer<Injector, RandomGenerator> plan) throws IOException {
        Path directory = Files.createTempDirectory(sandbox.directory(), "");
        Random random = new Random(SEED + strategy.name().hashCode());
        try (Injector injector = new Injector(launcher, directory, strategy, bug, random)) {
            injector.awaitProgress();
            plan.accept(injector, random);
            injector.awaitProgress();
            return injector.tally();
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
