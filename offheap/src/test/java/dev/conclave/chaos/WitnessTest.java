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
    private static final long PAST = 1;
    private static final long FUTURE = Long.MAX_VALUE;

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
        assertThat(witness.hasDeadHolder()).isTrue();
        witness.acquired(0, 2, 11, true);
        witness.elected(2, 11);

        witness.check();
        assertThat(witness.hasDeadHolder()).isFalse();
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

    @Test
    void aListenerMayNotBeElectedTwiceInARow() {
        ListenerWitness listener = witness.newListener(1);
        listener.elected(10);
        listener.elected(11);
        assertSees(Violation.CALLS_OUT_OF_ORDER);
    }

    @Test
    void aListenerMayNotLoseATermThatItDidNotHave() {
        ListenerWitness listener = witness.newListener(1);
        listener.elected(11);
        listener.revoked(10);
        assertSees(Violation.CALLS_OUT_OF_ORDER);
    }

    @Test
    void aLeaseMayFollowOneThatExpiredOrWasReleasedAndAHolderMaySignInLate() {
        LeaseWitness leases = witness.leases();
        leases.granted(0, 1, 10, 0, PAST);
        leases.refused(1, PAST);
        leases.granted(0, 2, 12, 10, FUTURE);
        leases.granted(0, 3, 11, 10, PAST);
        leases.releasing(0, FUTURE);
        leases.granted(0, 1, 13, 12, FUTURE);
        witness.check();
    }

    @Test
    void aLeaseMayNotFollowOneThatLasts() {
        witness.leases().granted(0, 1, 10, 0, FUTURE);
        witness.leases().granted(0, 2, 11, 10, FUTURE);
        assertSees(Violation.TWO_LEASE_HOLDERS);
    }

    @Test
    void aLeasesTokenMayNotRepeat() {
        witness.leases().granted(0, 1, 10, 0, PAST);
        witness.leases().granted(0, 2, 10, witness.leases().highestToken(0), FUTURE);
        assertSees(Violation.TOKEN_OUT_OF_ORDER);
    }

    @Test
    void aLeaseMayNotEndEarly() {
        witness.leases().refused(1, FUTURE);
        assertSees(Violation.LIVE_LEASE_LOST);
    }

    @Test
    void aReleasedLeaseMayNotBeExtended() {
        witness.leases().usedAfterRelease(1, true);
        assertSees(Violation.ENDED_LEASE_EXTENDED);
    }

    @Test
    void aRoundMayNotHaveTwoDecisions() {
        AgreementWitness agreements = witness.agreements();
        agreements.decided(1, 1, agreements.newProposal(1));
        agreements.decided(1, 2, agreements.newProposal(1));
        assertSees(Violation.TWO_DECISIONS);
    }

    @Test
    void aDecisionMustHaveBeenProposed() {
        witness.agreements().decided(1, 1, witness.agreements().newProposal(1) + 1);
        assertSees(Violation.DECISION_INVENTED);
    }

    @Test
    void aRoundMayNotHaveTwoWinners() {
        witness.agreements().tested(1, 1, true, true);
        witness.agreements().tested(1, 2, true, true);
        assertSees(Violation.TWO_WINNERS);
    }

    @Test
    void aFlagMustBeSetAfterACall() {
        witness.agreements().tested(1, 1, false, false);
        assertSees(Violation.FLAG_NOT_SET);
    }

    private void assertSees(Violation violation) {
        assertThatThrownBy(witness::check).hasMessageStartingWith(violation + ": ");
    }
}
