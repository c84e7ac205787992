package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

class LeadershipTest extends LeadershipFixture {
    @EnableScheduling
    static class Ticker {
        @Autowired
        Ticks ticks;

        @Scheduled(fixedDelay = 2)
        void everywhere() {
            ticks.everywhere().incrementAndGet();
        }

        @LeaderOnly
        @Scheduled(fixedDelay = 2)
        void onTheLeader() {
            ticks.onTheLeader().incrementAndGet();
        }

        @Bean
        static Ticks ticks() {
            return new Ticks(new AtomicInteger(), new AtomicInteger());
        }
    }

    record Ticks(AtomicInteger everywhere, AtomicInteger onTheLeader) {}

    @Test
    void aScheduledJobRunsInOneOfTwoContextsAndMovesWhenThatCloses() {
        ConfigurableApplicationContext first = start(Ticker.class);
        Ticks firstTicks = first.getBean(Ticks.class);
        eventually(() -> firstTicks.onTheLeader().get() > 0);
        Ticks secondTicks = start(Ticker.class).getBean(Ticks.class);
        int before = secondTicks.everywhere().get();
        eventually(() -> secondTicks.everywhere().get() > before + 10);
        assertThat(secondTicks.onTheLeader()).hasValue(0);

        first.close();
        eventually(() -> secondTicks.onTheLeader().get() > 0);
    }

    @Test
    void aNamedElectionIsJoinedOnItsOwnEvenForALazyBean() throws Exception {
        leadingRival();
        ApplicationContext context = closedLater(application(Jobs.class).run("--spring.main.lazy-initialization=true"));
        Election reports = rival().election("reports");
        eventually(() -> reports.leader().isPresent());

        Jobs jobs = context.getBean(Jobs.class);
        assertThat(jobs.report()).contains(reports.leader().orElseThrow().term());
        assertThat(jobs.run(() -> "ran")).isNull();
    }

    @Test
    void lazyInitializationDoesNotKeepTheApplicationOutOfTheDefaultElection() {
        closedLater(application().run("--spring.main.lazy-initialization=true"));
        assertThat(rival().status().elections()).hasSize(1);
    }

    static class OwnCandidacy {
        @Bean
        Candidacy reports(Conclave conclave) {
            return conclave.election("reports").join();
        }
    }

    @Test
    void theApplicationsOwnCandidacyDecides() throws Exception {
        ApplicationContext context = start(Jobs.class, OwnCandidacy.class);
        Jobs jobs = leadingJobs(context);
        assertThat(jobs.report()).isPresent();
        assertThat(jobs.run(() -> "ran")).isEqualTo("ran");
        assertThat(context.getBean(Election.class).leader()).isEmpty();

        context.getBean(Candidacy.class).close();
        assertThat(jobs.report()).isEmpty();
        assertThat(jobs.run(() -> "ran")).isNull();
    }

    static class SecondJoin {
        SecondJoin(Election election) {
            election.join();
        }
    }

    @Test
    void joiningTheDefaultElectionByHandIsExplained() {
        assertThatIllegalStateException()
                .isThrownBy(() -> start(SecondJoin.class))
                .withMessageContaining("Inject its Candidacy");
    }

    static class WarmUp implements ApplicationRunner {
        @Autowired
        Candidacy candidacy;

        @Autowired
        Conclave conclave;

        @Override
        public void run(ApplicationArguments arguments) throws InterruptedException {
            assertThat(conclave.status().elections()).isEmpty();
            assertThat(candidacy.isLeader()).isFalse();
            assertThat(candidacy.term()).isZero();
            assertThat(candidacy.awaitLeadership(Duration.ofMillis(1))).isFalse();
        }

        @EventListener(ApplicationReadyEvent.class)
        void ready() {
            assertThat(conclave.status().elections()).hasSize(1);
        }
    }

    @Test
    void theApplicationJoinsAfterItsRunnersAndBeforeItsReadyListeners() throws Exception {
        assertThat(start(WarmUp.class).getBean(Candidacy.class).awaitLeadership(PATIENCE))
                .isTrue();
    }

    @Test
    void eventsFollowTheLeadership() throws Exception {
        Candidacy rival = leadingRival();
        ConfigurableApplicationContext context = start(Events.class);
        List<String> seen = context.getBean(Events.class).seen;
        assertThat(seen).isEmpty();

        rival.close();
        eventually(() -> seen.size() == 1);
        context.getBean(Candidacy.class).close();
        eventually(() -> seen.size() == 2);
        context.close();
        assertThat(seen).containsExactly("Gained leading=true current=true", "Lost leading=false current=false");
    }

    @Test
    void aSoleCopyThatResignsLeadsAgainInANewTerm() throws Exception {
        ApplicationContext context = start(Jobs.class);
        long first = leadingJobs(context).run(Fencing::term);
        context.getBean(Candidacy.class).resign();
        assertThat(leadingJobs(context).run(Fencing::term)).isGreaterThan(first);
    }

    @Test
    void aLeaderThatLosesWhileItWaitsForTheLockSkips() throws Exception {
        ApplicationContext context = start(Jobs.class);
        Jobs jobs = leadingJobs(context);
        FencedLock ledger = rival().lock("ledger");
        assertThat(jobs.post()).isEqualTo("ran");
        FutureTask<String> post = new FutureTask<>(jobs::post);
        ledger.lock();
        try {
            Thread caller = new Thread(post);
            caller.start();
            eventually(() -> List.of(caller.getStackTrace()).toString().contains("lockInterruptibly"));
            context.getBean(Candidacy.class).close();
        } finally {
            ledger.unlock();
        }
        assertThat(post.get()).isNull();
    }

    @Test
    void aPausedContextMakesWayAndLeadsAgainAfterItsRestart() throws Exception {
        ConfigurableApplicationContext paused = start(Jobs.class);
        Jobs jobs = leadingJobs(paused);
        long firstTerm = jobs.run(Fencing::term);
        ConfigurableApplicationContext other = start(Jobs.class);

        paused.stop();
        assertThat(leadingJobs(other).run(Fencing::term)).isGreaterThan(firstTerm);
        assertThat(jobs.run(Fencing::term)).isNull();

        Future<Jobs> waitingBeforeTheJoin = threads.submit(() -> leadingJobs(paused));
        other.stop();
        paused.start();
        assertThat(waitingBeforeTheJoin.get().run(Fencing::term)).isGreaterThan(firstTerm);
    }
}
