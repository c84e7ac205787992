package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.Leader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.context.LifecycleAutoConfiguration;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

class LeadershipTest extends StarterFixture {
    static class Jobs {
        @LeaderOnly
        <T> T run(Callable<T> work) throws Exception {
            return work.call();
        }

        @LeaderOnly("reports")
        Optional<Long> report() {
            return Optional.of(Fencing.term());
        }

        @LeaderOnly
        @Exclusive("ledger")
        String post() {
            return "ran";
        }

        @Exclusive("ledger")
        <T> T audit(Callable<T> work) throws Exception {
            return work.call();
        }
    }

    /** Records the default election's events, each with what a listener sees while it runs. */
    static class Events {
        final List<String> seen = new CopyOnWriteArrayList<>();

        @Autowired
        Candidacy candidacy;

        @Autowired
        Election election;

        @EventListener(condition = "#event.election() == 'default'")
        void on(LeadershipEvent event) {
            boolean current = election.leader()
                    .filter(leader -> leader.term() == event.term())
                    .isPresent();
            seen.add(event.getClass().getSimpleName() + " leading=" + candidacy.isLeader() + " current=" + current);
        }
    }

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

    private Candidacy leadingRival() throws InterruptedException {
        Candidacy rival = rival().election("default").join();
        assertThat(rival.awaitLeadership(PATIENCE)).isTrue();
        return rival;
    }

    private static Jobs leadingJobs(ApplicationContext context) throws InterruptedException {
        assertThat(context.getBean(Candidacy.class).awaitLeadership(PATIENCE)).isTrue();
        return context.getBean(Jobs.class);
    }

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
    void shutdownLetsRunningWorkAndListenersFinishBeforeItResigns() throws Exception {
        ConfigurableApplicationContext context = start(Jobs.class, Events.class);
        Jobs jobs = leadingJobs(context);
        List<String> seen = context.getBean(Events.class).seen;
        eventually(() -> seen.size() == 1);
        Candidacy successor = rival().election("default").join();
        CountDownLatch begun = new CountDownLatch(1);
        CountDownLatch mayFinish = new CountDownLatch(1);
        Future<String> work = threads.submit(() -> jobs.run(() -> {
            begun.countDown();
            mayFinish.await();
            return jobs.run(() -> "nested work ran");
        }));
        begun.await();

        Future<?> closing = threads.submit(context::close);
        eventually(() -> jobs.run(() -> "new work ran") == null);
        assertThat(successor.awaitLeadership(Duration.ofMillis(100))).isFalse();
        assertThat(closing).isNotDone();

        mayFinish.countDown();
        assertThat(work.get()).isEqualTo("nested work ran");
        closing.get();
        assertThat(seen).endsWith("Lost leading=false current=true");
        assertThat(successor.awaitLeadership(PATIENCE)).isTrue();
    }

    private ConfigurableApplicationContext startImpatient(String... arguments) {
        return closedLater(application(Jobs.class, LifecycleAutoConfiguration.class)
                .properties("spring.lifecycle.timeout-per-shutdown-phase=50ms")
                .run(arguments));
    }

    /** Closes the context under a guarded call, which goes on until the returned future is completed. */
    private CompletableFuture<Object> closeDuring(ConfigurableApplicationContext context, GuardedCall guarded)
            throws InterruptedException {
        CountDownLatch begun = new CountDownLatch(1);
        CompletableFuture<Object> end = new CompletableFuture<>();
        Future<Object> call = threads.submit(() -> guarded.run(() -> {
            begun.countDown();
            return end.get();
        }));
        begun.await();
        context.close();
        assertThat(call).isNotDone();
        return end;
    }

    private interface GuardedCall {
        Object run(Callable<Object> work) throws Exception;
    }

    @ParameterizedTest
    @ValueSource(strings = {"--conclave.elections=", "--conclave.elections=default"})
    void workThatOutlastsTheShutdownKeepsTheTermUntilItEnds(String declared) throws Exception {
        ConfigurableApplicationContext context = startImpatient(declared);
        Jobs jobs = leadingJobs(context);
        Candidacy candidacy = context.getBean(Candidacy.class);
        long term = candidacy.term();
        Conclave rival = rival();
        Candidacy successor = rival.election("default").join();

        CompletableFuture<Object> end = closeDuring(context, jobs::run);
        assertThat(rival.election("default").leader().map(Leader::term)).contains(term);
        assertThat(candidacy.isLeader()).isFalse();
        assertThat(jobs.run(() -> "new work ran")).isNull();

        end.complete("done");
        assertThat(successor.awaitLeadership(PATIENCE)).isTrue();
        eventually(() -> rival.status().members().size() == 1);
    }

    @Test
    void aFollowerWhoseWorkOutlastsTheShutdownKeepsItsLockButIsNoCandidate() throws Exception {
        leadingRival();
        Conclave observer = rival();
        ConfigurableApplicationContext context = startImpatient();

        CompletableFuture<Object> end = closeDuring(context, context.getBean(Jobs.class)::audit);
        assertThat(observer.lock("ledger").tryLock()).isFalse();
        assertThat(observer.status().elections())
                .filteredOn(election -> election.name().equals("default"))
                .singleElement()
                .satisfies(election -> assertThat(election.candidates()).isEqualTo(1));

        end.complete("done");
        eventually(() -> observer.status().members().size() == 2);
    }

    @Test
    void anOrderlyShutdownHasLeftTheDomainWhenItReturns() {
        start(Jobs.class).close();
        assertThat(rival().status().members()).hasSize(1);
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
