package dev.conclave.zookeeper.session;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.zookeeper.connection.Moment;
import org.junit.jupiter.api.Test;

/** The time-out is 10 s throughout, and the test moves the clocks. */
class ValidityTest {
    private static final long TIMEOUT = SECONDS.toNanos(10);

    private long monotonicMillis = -5_000;
    private long wallMillis = 1_000_000;

    private Moment now() {
        return new Moment(MILLISECONDS.toNanos(monotonicMillis), wallMillis);
    }

    private void pass(long millis) {
        monotonicMillis += millis;
        wallMillis += millis;
    }

    private Validity justBorn() {
        return new Validity(TIMEOUT, now(), this::now);
    }

    private static long millisLeft(Validity validity) {
        return NANOSECONDS.toMillis(validity.remainingNanos());
    }

    private void write(Validity validity, long takesMillis) {
        Moment sent = now();
        pass(takesMillis);
        validity.acknowledged(sent, TIMEOUT);
    }

    @Test
    void aWriteCountsFromWhenItWasSentOnceAMuchLaterOneIsAcknowledged() {
        Validity validity = justBorn();
        pass(1_000);
        write(validity, 500);
        pass(3_000);
        write(validity, 0);
        assertThat(millisLeft(validity)).as("too soon after the first reply").isEqualTo(9_000 - 4_500);
        pass(1);
        write(validity, 0);
        assertThat(millisLeft(validity)).isEqualTo(9_000 - 3_501);
    }

    @Test
    void aReplyThatIsMerelyLateConfirmsNothing() {
        Validity validity = justBorn();
        pass(1_000);
        write(validity, 0);
        write(validity, 5_000);
        assertThat(millisLeft(validity)).isEqualTo(3_000);
    }

    @Test
    void steadyWritesKeepTwoFifthsOfTheTimeOutInHand() {
        Validity validity = justBorn();
        for (int i = 0; i < 100; i++) {
            pass(NANOSECONDS.toMillis(validity.intervalNanos()));
            assertThat(millisLeft(validity)).isGreaterThan(4_000);
            write(validity, 20);
        }
    }

    @Test
    void aLapseIsFinalEvenIfNobodyHadLooked() {
        Validity validity = justBorn();
        pass(4_000);
        write(validity, 0);
        pass(4_000);
        write(validity, 1_000);
        assertThat(validity.remainingNanos()).isZero();
        wallMillis -= 60_000;
        monotonicMillis -= 5_000;
        assertThat(validity.remainingNanos()).isZero();
    }

    @Test
    void eitherClockEndsIt() {
        Validity suspended = justBorn();
        wallMillis += 9_000;
        assertThat(suspended.remainingNanos()).isZero();

        Validity steppedBack = justBorn();
        wallMillis -= 3_600_000;
        monotonicMillis += 9_000;
        assertThat(steppedBack.remainingNanos()).isZero();
    }

    @Test
    void aSessionOfUnknownAgeIsNotValidUntilAWriteCounts() {
        Validity validity = new Validity(TIMEOUT, null, this::now);
        write(validity, 0);
        assertThat(validity.remainingNanos()).isZero();
        pass(3_100);
        write(validity, 0);
        assertThat(millisLeft(validity)).isEqualTo(5_900);
    }

    @Test
    void aServerThatGrantsLessShortensIt() {
        Validity validity = justBorn();
        validity.acknowledged(now(), TIMEOUT / 2);
        assertThat(millisLeft(validity)).isEqualTo(4_500);
    }
}
