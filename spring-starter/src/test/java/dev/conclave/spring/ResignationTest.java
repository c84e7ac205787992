package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.spring.leadership.ManagedCandidacy;
import dev.conclave.spring.leadership.ManagedCandidacy.Resignation;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;

/** The resignation behind the Actuator operation. */
class ResignationTest extends LeadershipFixture {
    @Test
    void noSuccessorLeadsUntilTheRunningWorkHasEnded() throws Exception {
        ApplicationContext context = start(Jobs.class);
        Jobs jobs = leadingJobs(context);
        ManagedCandidacy candidacy = (ManagedCandidacy) context.getBean(Candidacy.class);
        Candidacy successor = rival().election("default").join();
        CountDownLatch begun = new CountDownLatch(1);
        CountDownLatch mayEnd = new CountDownLatch(1);
        closedLater(mayEnd::countDown);
        Future<Boolean> ledThroughout = threads.submit(() -> jobs.run(() -> {
            begun.countDown();
            mayEnd.await();
            return candidacy.isLeader();
        }));
        begun.await();

        assertThat(candidacy.resignAfterWork(Duration.ofMillis(10))).isEqualTo(Resignation.STILL_WORKING);
        assertThat(jobs.post()).isEqualTo("ran");

        Future<Resignation> outcome = threads.submit(() -> candidacy.resignAfterWork(PATIENCE));
        eventually(() -> jobs.post() == null);
        assertThat(jobs.report()).as("another election's work").isPresent();
        mayEnd.countDown();
        assertThat(ledThroughout.get()).isTrue();
        assertThat(outcome.get()).isEqualTo(Resignation.RESIGNED);
        assertThat(successor.awaitLeadership(PATIENCE)).isTrue();

        successor.close();
        eventually(() -> jobs.post() != null);
    }
}
