package dev.conclave.spring;

import static java.time.Duration.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.conclave.Conclave;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import net.javacrumbs.shedlock.core.ClockProvider;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.LockProvider;
import net.javacrumbs.shedlock.core.SimpleLock;
import net.javacrumbs.shedlock.spring.annotation.EnableSchedulerLock;
import net.javacrumbs.shedlock.spring.annotation.SchedulerLock;
import net.javacrumbs.shedlock.support.KeepAliveLockProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.task.TaskSchedulingAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

class ShedLockTest extends StarterFixture {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final Duration DAY = Duration.ofDays(1);

    private static Optional<SimpleLock> lock(LockProvider provider, Duration atMost, Duration atLeast) {
        return provider.lock(new LockConfiguration(ClockProvider.now(), "job", atMost, atLeast));
    }

    private static void assertExpiresIn(Duration duration, Conclave observer) {
        Instant expected = Instant.now().plus(duration);
        assertThat(observer.status().leases().get(0).expires())
                .isBetween(expected.minus(Duration.ofMinutes(5)), expected.plusSeconds(1));
    }

    @Test
    void aLockIsNotReentrantAndAnyThreadCanReleaseItOnce() throws Exception {
        LockProvider provider = start().getBean(LockProvider.class);
        SimpleLock held = lock(provider, HOUR, ZERO).orElseThrow();
        assertThat(lock(provider, HOUR, ZERO)).isEmpty();

        threads.submit(held::unlock).get();
        assertThat(lock(provider, HOUR, ZERO)).isPresent();
        assertThatIllegalStateException().isThrownBy(held::unlock);
    }

    @Test
    void anEarlyUnlockKeepsTheLockForItsLeastTimeEvenPastTheApplicationsEnd() {
        ConfigurableApplicationContext context = start();
        Conclave observer = rival();
        SimpleLock held = lock(context.getBean(LockProvider.class), DAY, HOUR).orElseThrow();
        assertExpiresIn(DAY, observer);

        held.unlock();
        context.close();
        assertExpiresIn(HOUR, observer);
        assertThat(lock(start().getBean(LockProvider.class), HOUR, ZERO)).isEmpty();
    }

    @Test
    void anExtensionSetsBothTimesAnew() {
        Conclave observer = rival();
        SimpleLock held = lock(start().getBean(LockProvider.class), HOUR, ZERO).orElseThrow();
        SimpleLock extended = held.extend(DAY, HOUR.multipliedBy(2)).orElseThrow();
        assertExpiresIn(DAY, observer);
        assertThatIllegalStateException().isThrownBy(held::unlock);

        extended.unlock();
        assertExpiresIn(HOUR.multipliedBy(2), observer);
    }

    @Test
    void anExpiredLockCanNeitherEndNorExtendItsSuccessors() {
        LockProvider provider = start().getBean(LockProvider.class);
        Conclave observer = rival();
        SimpleLock first = lock(provider, ZERO, ZERO).orElseThrow();
        eventually(() -> observer.status().leases().isEmpty());
        SimpleLock second = lock(provider, Duration.ofMillis(5), ZERO).orElseThrow();
        eventually(() -> lock(provider, HOUR, ZERO).isPresent());

        first.unlock();
        assertThat(second.extend(DAY, ZERO)).isEmpty();
        assertExpiresIn(HOUR, observer);
    }

    @EnableSchedulerLock(defaultLockAtMostFor = "1d")
    static class Locking {}

    static class Job {
        @SchedulerLock(name = "job", lockAtLeastFor = "1h")
        public String run() {
            return "ran";
        }
    }

    @Test
    void shedLocksAnnotationRunsAJobInOneCopy() {
        assertThat(start(Locking.class, Job.class).getBean(Job.class).run()).isEqualTo("ran");
        assertThat(start(Locking.class, Job.class).getBean(Job.class).run()).isNull();
    }

    /** Its name sorts after the starter's, as Spring's own auto-configurations do. */
    @AutoConfiguration
    static class ClusterWide {
        @Bean
        @ConditionalOnMissingBean
        LockProvider clusterWide() {
            return configuration -> Optional.empty();
        }
    }

    @Test
    void itBacksOffForAnotherAutoConfigurationsProvider() {
        runner().withConfiguration(AutoConfigurations.of(ClusterWide.class))
                .run(context ->
                        assertThat(context).getBeanNames(LockProvider.class).containsExactly("clusterWide"));
    }

    @Test
    void itBacksOffForTheApplicationsProvider() {
        runner().withBean("own", LockProvider.class, () -> configuration -> Optional.empty())
                .run(context ->
                        assertThat(context).getBeanNames(LockProvider.class).containsExactly("own"));
    }

    @EnableScheduling
    static class SlowJob {
        static volatile CountDownLatch begun;
        static volatile CountDownLatch mayEnd;

        @Scheduled(fixedDelayString = "PT1H")
        @SchedulerLock(name = "job")
        public void run() throws InterruptedException {
            begun.countDown();
            mayEnd.await();
        }
    }

    /** With no period the scheduler lets the job run on, but does not wait for it. */
    @ParameterizedTest
    @ValueSource(strings = {"1m", "0s"})
    void aJobThatRunsOnAtShutdownCanStillUnlock(String period) throws Exception {
        SlowJob.begun = new CountDownLatch(1);
        SlowJob.mayEnd = new CountDownLatch(1);
        Conclave observer = rival();
        ConfigurableApplicationContext context =
                closedLater(application(Locking.class, SlowJob.class, TaskSchedulingAutoConfiguration.class)
                        .run(
                                "--spring.task.scheduling.shutdown.await-termination=true",
                                "--spring.task.scheduling.shutdown.await-termination-period=" + period));
        closedLater(SlowJob.mayEnd::countDown);
        SlowJob.begun.await();
        Thread closing = new Thread(context::close);
        closing.start();
        eventually(() -> !closing.isAlive()
                || List.of(closing.getStackTrace()).toString().contains("awaitTermination"));
        assertThat(observer.status().leases()).hasSize(1);

        SlowJob.mayEnd.countDown();
        eventually(() -> observer.status().members().size() == 1);
        assertThat(observer.status().leases()).isEmpty();
    }

    @Test
    void aLockThatNoJobWillReleaseDoesNotKeepTheMember() {
        Conclave observer = rival();
        ConfigurableApplicationContext context = start();
        assertThat(lock(context.getBean(LockProvider.class), DAY, ZERO)).isPresent();
        context.close();
        assertThat(observer.status().members()).hasSize(1);
    }

    static class KeptAlive {
        @Bean
        LockProvider lockProvider(LockProviderFactory conclave, ScheduledExecutorService executor) {
            return new KeepAliveLockProvider(conclave.create(), executor);
        }
    }

    @Test
    void aKeepAliveProviderWrapsOursAndRenewsTheLease() {
        ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(1);
        closedLater(executor::shutdownNow);
        runner().withBean(ScheduledExecutorService.class, () -> executor)
                .withUserConfiguration(KeptAlive.class)
                .run(context -> {
                    Conclave observer = rival();
                    SimpleLock held =
                            lock(context.getBean(LockProvider.class), DAY, ZERO).orElseThrow();
                    observer.lease("job")
                            .extend(observer.status().leases().get(0).token(), HOUR);

                    // The renewal, which is not due for half a day.
                    executor.getQueue().element().run();
                    assertExpiresIn(DAY, observer);

                    held.unlock();
                    assertThat(observer.status().leases()).isEmpty();
                });
    }
}
