package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.Leader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.ListFactoryBean;
import org.springframework.boot.autoconfigure.context.LifecycleAutoConfiguration;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;

class ShutdownTest extends LeadershipFixture {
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

    private ConfigurableApplicationContext startImpatient(Class<?> beans, String... arguments) {
        return closedLater(application(Jobs.class, beans, LifecycleAutoConfiguration.class)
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
        assertTermOutlastsShutdown(
                startImpatient(Events.class, declared),
                candidacy -> assertThat(candidacy.isLeader()).isFalse());
    }

    private void assertTermOutlastsShutdown(ConfigurableApplicationContext context, Consumer<Candidacy> meanwhile)
            throws Exception {
        Jobs jobs = leadingJobs(context);
        Candidacy candidacy = context.getBean(Candidacy.class);
        long term = candidacy.term();
        Conclave rival = rival();
        Candidacy successor = rival.election("default").join();

        CompletableFuture<Object> end = closeDuring(context, jobs::run);
        assertThat(rival.election("default").leader().map(Leader::term)).contains(term);
        meanwhile.accept(candidacy);
        assertThat(jobs.run(() -> "new work ran")).isNull();

        end.complete("done");
        assertThat(successor.awaitLeadership(PATIENCE)).isTrue();
        eventually(() -> rival.status().members().size() == 1);
    }

    static class OwnMember {
        @Bean
        Conclave member(@Value("${conclave.directory}") Path directory) {
            return Conclave.builder("shop").directory(directory).names(64).open();
        }
    }

    static class OwnDefaultCandidacy {
        @Bean(destroyMethod = "close")
        Candidacy candidacy(Election election) {
            return election.join();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {OwnMember.class, OwnDefaultCandidacy.class})
    void theApplicationsOwnBeansKeepTheTermAsWell(Class<?> own) throws Exception {
        assertTermOutlastsShutdown(startImpatient(own), candidacy -> {});
    }

    @ParameterizedTest
    @ValueSource(classes = {Events.class, OwnDefaultCandidacy.class})
    void workThatOutlastsTheShutdownCanNestNoMoreAsTheLeader(Class<?> beans) throws Exception {
        ConfigurableApplicationContext context = startImpatient(beans);
        Jobs jobs = leadingJobs(context);
        CompletableFuture<String> nested = new CompletableFuture<>();

        closeDuring(
                        context,
                        wait -> jobs.run(() -> {
                            wait.call();
                            return nested.complete(jobs.run(() -> "nested work ran"));
                        }))
                .complete("done");
        assertThat(nested.get()).isNull();
    }

    @Test
    void anUntypedFactoryBeanCanDependOnTheApplicationsMember() {
        Conclave member = rival();
        runner().withBean("member", Conclave.class, () -> member)
                .withUserConfiguration(UntypedFactory.class)
                .run(context -> assertThat(context.getBean("names")).isEqualTo(List.of("ledger")));
    }

    static class UntypedFactory {
        @Bean
        FactoryBean<?> names(Conclave member) {
            ListFactoryBean names = new ListFactoryBean();
            names.setSourceList(List.of(member.lock("ledger").name()));
            return names;
        }
    }

    @Test
    void aMemberThatTheApplicationClosesItselfStaysOpen() {
        Conclave shared = rival();
        runner().withBean("shared", Conclave.class, () -> shared, bean -> bean.setDestroyMethodName(""))
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(shared.status().members()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(classes = {Events.class, OwnMember.class, OwnDefaultCandidacy.class})
    void aFollowerWhoseWorkOutlastsTheShutdownKeepsItsLockButIsNoCandidate(Class<?> beans) throws Exception {
        leadingRival();
        Conclave observer = rival();
        ConfigurableApplicationContext context = startImpatient(beans);

        CompletableFuture<Object> end = closeDuring(context, context.getBean(Jobs.class)::audit);
        assertThat(observer.lock("ledger").tryLock()).isFalse();
        assertThat(observer.status().elections())
                .filteredOn(election -> election.name().equals("default"))
                .singleElement()
                .satisfies(election -> assertThat(election.candidates()).isEqualTo(1));

        end.complete("done");
        eventually(() -> observer.status().members().size() == 2);
    }

    @ParameterizedTest
    @ValueSource(classes = {Events.class, OwnMember.class, OwnDefaultCandidacy.class})
    void anOrderlyShutdownHasLeftTheDomainWhenItReturns(Class<?> beans) {
        start(Jobs.class, beans).close();
        assertThat(rival().status().members()).hasSize(1);
    }

    /** Stops when a web server would. */
    static class Draining implements SmartLifecycle {
        Runnable whileStopping = () -> {};
        private boolean running;

        @Override
        public void start() {
            running = true;
        }

        @Override
        public void stop() {
            running = false;
            whileStopping.run();
        }

        @Override
        public boolean isRunning() {
            return running;
        }

        @Override
        public int getPhase() {
            return DEFAULT_PHASE - 1024;
        }
    }

    private static List<String> callWhileDraining(ConfigurableApplicationContext context) throws InterruptedException {
        Jobs jobs = leadingJobs(context);
        List<String> results = new ArrayList<>();
        context.getBean(Draining.class).whileStopping = () -> results.add(jobs.post());
        context.close();
        return results;
    }

    @Test
    void noWorkBeginsAsTheLeaderWhileRequestsDrainUnlessTheApplicationAsks() throws InterruptedException {
        assertThat(callWhileDraining(start(Jobs.class, Draining.class)))
                .singleElement()
                .isNull();
        assertThat(callWhileDraining(closedLater(
                        application(Jobs.class, Draining.class).run("--conclave.lead-while-draining=true"))))
                .containsExactly("ran");
    }

    @Test
    void theApplicationsOwnCandidacyLeadsWhileRequestsDrain() throws InterruptedException {
        assertThat(callWhileDraining(start(Jobs.class, Draining.class, OwnDefaultCandidacy.class)))
                .containsExactly("ran");
    }

    private ConfigurableApplicationContext startPatient(String... arguments) {
        return closedLater(application(Jobs.class, LifecycleAutoConfiguration.class)
                .properties("spring.lifecycle.timeout-per-shutdown-phase=10m")
                .run(arguments));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGuardedMethodCanCloseTheContextAndKeepsItsTermUntilItReturns(boolean late) throws Exception {
        ConfigurableApplicationContext context = startPatient("--conclave.lead-while-draining=" + late);
        Jobs jobs = leadingJobs(context);
        Candidacy successor = rival().election("default").join();
        assertThat(threads.submit(() -> jobs.run(() -> {
                    context.close();
                    return successor.awaitLeadership(Duration.ofMillis(100));
                })))
                .succeedsWithin(PATIENCE)
                .isEqualTo(false);
        assertThat(successor.awaitLeadership(PATIENCE)).isTrue();
    }

    @Test
    void aListenerCanCloseTheContext() throws Exception {
        Candidacy rival = leadingRival();
        ConfigurableApplicationContext context = startPatient();
        context.addApplicationListener((ApplicationListener<?>) event -> {
            if (event instanceof LeadershipEvent.Gained gained
                    && gained.election().equals("default")) {
                context.close();
            }
        });
        Conclave observer = rival();
        rival.close();
        eventually(() -> !context.isActive() && observer.status().members().size() == 2);
    }
}
