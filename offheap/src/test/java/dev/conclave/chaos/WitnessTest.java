package dev.conclave.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each of the judge's checks can fail by itself. Worker 1 starts as holder and leader, with token and term 10. */
class WitnessTest {
    private Witness witness;

    @BeforeEach
    void signIn(@TempDir Path directory) throws IOException {
        witness = new Witness(directory);
        witness.acquired(0, 1, 10, false);
        witness.elected(1, 10);
    }

    @Test
    void aKilledWorkerMayBeSucceeded() {
        witness.killing(1);
        assertThat(witness.hasOrphan()).isTrue();
        witness.acquired(0, 2, 11, true);
        witness.elected(2, 11);

        witness.check();
        assertThat(witness.hasOrphan()).isFalse();
    }

    @Test
    void aLiveHolderMayNot() {
        witness.acquired(0, 2, 11, true);
        assertSees(Violation.TWO_HOLDERS);
    }

    @Test
    void aLiveLeaderMayNot() {
        witness.elected(2, 11);
        assertSees(Violation.TWO_LEADERS);
    }

    @Test
    void aTokenMayNotRepeat() {
        witness.releasing(0, 1);
        witness.acquired(0, 2, 10, false);
        assertSees(Violation.TOKEN_OUT_OF_ORDER);
    }

    @Test
    void aTermMayNotRepeat() {
        witness.resigning(1, true);
        witness.elected(2, 10);
        assertSees(Violation.TERM_OUT_OF_ORDER);
    }

    @Test
    void aHoldersDeathMustBeReported() {
        witness.killing(1);
        witness.acquired(0, 2, 11, false);
        assertSees(Violation.DEATH_MISSED);
    }

    @Test
    void oneDeathMayNotBeReportedTwice() {
        witness.killing(1);
        witness.killedOne();
        witness.acquired(0, 2, 11, true);
        witness.releasing(0, 2);
        witness.acquired(0, 2, 12, true);
        assertSees(Violation.DEATH_INVENTED);
    }

    @Test
    void aLeaderMustLeadUntilItResigns() {
        witness.resigning(1, false);
        assertSees(Violation.LIVE_LEADER_DEPOSED);
    }

    private void assertSees(Violation violation) {
        assertThatThrownBy(witness::check).hasMessageStartingWith(violation + ": ");
    }
}
