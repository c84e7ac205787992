package dev.conclave.spring;

import static java.time.Duration.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.conclave.Conclave;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import net.javacrumbs.shedlock.core.ClockProvider;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.LockProvider;
import net.javacrumbs.shedlock.core.SimpleLock;
import net.javacrumbs.shedlock.spring.annotation.EnableSchedulerLock;
import net.javacrumbs.shedlock.spring.annotation.SchedulerLock;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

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
}
